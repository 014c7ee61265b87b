/** Equality as a Set has it: `NaN` is itself, and the two zeros are one. */
export function isSame(a: unknown, b: unknown): boolean {
  return a === b || (a !== a && b !== b);
}

/** Whether arrays and objects lie more than `levels` deep in a value. It recurses no deeper than that. */
export function isDeeperThan(levels: number, value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  if (levels === 0) return true;
  if (Array.isArray(value)) {
    for (const item of value) if (typeof item === "object" && isDeeperThan(levels - 1, item)) return true;
    return false;
  }
  for (const key in value) {
    const item = value[key as never];
    if (typeof item === "object" && isDeeperThan(levels - 1, item)) return true;
  }
  return false;
}

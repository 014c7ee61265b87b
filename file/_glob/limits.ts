/** The most patterns that braces may expand to. */
const MAX_PATTERNS = 10_000;

/** The most characters in all of those together. */
const MAX_CHARACTERS = 1_000_000;

const MAX_DEPTH = 32;

/** Why a pattern is refused. */
export class BadPattern {
  constructor(readonly kind: typeof TypeError | typeof RangeError, readonly why: string) {}
}

export function checkDepth(depth: number): void {
  if (depth > MAX_DEPTH) throw new BadPattern(RangeError, `it nests groups more than ${MAX_DEPTH} deep`);
}

export function checkSize(patterns: number, characters: number): void {
  if (patterns > MAX_PATTERNS) {
    throw new BadPattern(RangeError, `its braces expand to more than ${MAX_PATTERNS} patterns. Use * or [0-9] instead`);
  }
  if (characters > MAX_CHARACTERS) {
    throw new BadPattern(RangeError, `with its braces expanded, it has more than ${MAX_CHARACTERS} characters`);
  }
}

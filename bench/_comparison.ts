/** What one process measured, and what its work gave. All contenders of a comparison must give the same. */
export interface Measured {
  readonly value: number;
  readonly result: unknown;
}

/** Runs in a process of its own. It is given what the comparison's `fixture` made. */
export type Contender = (fixture: string) => Measured | Promise<Measured>;

/** A bound on the first contender's figure: as a ratio to the best of those in `of`, or else on the figure itself. */
export interface Goal {
  readonly of?: readonly string[];
  readonly atMost?: number;
  readonly atLeast?: number;
}

/** One piece of work, done in several ways. Ours is the first. */
export interface Comparison {
  readonly title: string;
  /** Less is better, but for `req/s`. */
  readonly unit: "ns" | "µs" | "ms" | "req/s" | "MB" | "bytes";
  readonly contenders: Readonly<Record<string, Contender>>;
  readonly goals?: readonly Goal[];
  /** Runs once, before the contenders. What it makes in `dir` is removed, and what it adds to `stack` is disposed of. */
  readonly fixture?: (dir: string, stack: AsyncDisposableStack) => string | Promise<string>;
  /** How many processes each contender gets. The default is 5. */
  readonly rounds?: number;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[sorted.length >> 1]! + sorted[(sorted.length - 1) >> 1]!) / 2;
}

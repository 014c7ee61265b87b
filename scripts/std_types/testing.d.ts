export class FakeTime {
  constructor(start?: number | string | Date | null, options?: { advanceRate: number; advanceFrequency?: number });
  now: number;
  tick(ms?: number): void;
  tickAsync(ms?: number): Promise<void>;
  /** Advances to the next timer, and tells whether there was one. */
  next(): boolean;
  nextAsync(): Promise<boolean>;
  runAllAsync(): Promise<void>;
  runMicrotasks(): Promise<void>;
  restore(): void;
  [Symbol.dispose](): void;
}
export interface Stub extends Disposable {
  calls: { args: unknown[] }[];
  restore(): void;
}
export function stub<Self, Key extends keyof Self>(
  self: Self,
  key: Key,
  fn?: Self[Key] extends (...args: infer Args) => infer Result ? (this: Self, ...args: Args) => Result : never,
): Stub;

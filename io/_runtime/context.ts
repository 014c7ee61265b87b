import type { Context } from "../io.ts";

/** A Context whose signal is made when it is first read. */
export class LazyContext implements Context {
  // An own getter survives `{ ...context }`. It is shared, because V8 keeps each new getter, and so the whole fiber
  // that it refers to, until a full collection.
  static readonly #SIGNAL = {
    enumerable: true,
    get(this: LazyContext): AbortSignal {
      return this.#signal ??= this.#makeSignal();
    },
  };

  declare readonly signal: AbortSignal;
  readonly #makeSignal: () => AbortSignal;
  #signal: AbortSignal | undefined;

  constructor(makeSignal: () => AbortSignal, readonly deadline: number | undefined) {
    this.#makeSignal = makeSignal;
    Object.defineProperty(this, "signal", LazyContext.#SIGNAL);
  }
}

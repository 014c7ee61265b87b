import type { Context } from "../io.ts";

/** A Context whose signal is made when it is first read. */
export class LazyContext implements Context {
  declare readonly signal: AbortSignal;
  readonly #makeSignal: () => AbortSignal;
  #signal: AbortSignal | undefined;

  constructor(makeSignal: () => AbortSignal, readonly deadline: number | undefined) {
    this.#makeSignal = makeSignal;
    // An own getter survives `{ ...context }`, as one on the prototype would not.
    Object.defineProperty(this, "signal", { get: this.#getSignal, enumerable: true, configurable: true });
  }

  /** It is shared, because V8 keeps each new getter, and so the whole fiber that it refers to, until a full collection. */
  #getSignal(): AbortSignal {
    return this.#signal ??= this.#makeSignal();
  }
}

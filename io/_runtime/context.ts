import type { Context } from "../io.ts";

/** A Context whose signal is made when it is first read. */
export class LazyContext implements Context {
  declare readonly signal: AbortSignal;
  declare private __defineGetter__: (name: string, get: () => unknown) => void;
  readonly #makeSignal: () => AbortSignal;
  #signal: AbortSignal | undefined;

  constructor(makeSignal: () => AbortSignal, readonly deadline: number | undefined) {
    this.#makeSignal = makeSignal;
    // An own getter survives `{ ...context }`. This way takes half the time of `Object.defineProperty`.
    this.__defineGetter__("signal", this.#getSignal);
  }

  /** It is shared, because V8 keeps each new getter, and so the whole fiber that it refers to, until a full collection. */
  #getSignal(): AbortSignal {
    return this.#signal ??= this.#makeSignal();
  }
}

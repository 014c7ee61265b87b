// What the prototypes of Option, Either and IO add to plain data: `yield*`, and a form for `console.log`.

/** An iterator that ends at once with a value. It is its own result, which saves an allocation on each `yield*`. */
export class Done<A> implements Iterator<never, A, unknown> {
  declare readonly done: true;
  declare readonly value: A;
  constructor(value: A) {
    this.done = true;
    this.value = value;
  }
  next(): IteratorReturnResult<A> {
    return this;
  }
}

/** While `hook` is set, the next `yield*` that is closed calls it, with the function that is on top of the stack. */
export const closing: { hook?: ((top: () => unknown) => void) | undefined } = { hook: undefined };

/** An iterator that yields one value, and then ends with whatever it is sent. */
export class Once<Y, A> implements Iterator<Y, A, unknown> {
  declare private pending: Y | undefined;
  constructor(value: Y) {
    this.pending = value;
  }
  next(sent?: unknown): IteratorResult<Y, A> {
    const value = this.pending;
    this.pending = undefined;
    return (value === undefined ? { done: true, value: sent } : { done: false, value }) as IteratorResult<Y, A>;
  }
  return(value?: A): IteratorResult<Y, A> {
    closing.hook?.(this.return);
    return { done: true, value: value! };
  }
}

/** Prints `Name(value)`. `args` are those that Deno and Node pass to a custom inspector. */
export function inspectAs(name: string, value: unknown, args: unknown[]): string {
  const [depth, options, inspect] = args as [number, object, (value: unknown, options: object) => string];
  return `${name}(${depth < 0 ? "…" : inspect(value, { ...options, depth: depth - 1 })})`;
}

/**
 * Runs a generator in which only a None or a Left ever yields. The first of them is the result, and closes the
 * generator, so that its `finally` blocks and `using` declarations run.
 */
export function runToFirstYield<Y extends { _tag: string }, A, B>(
  generator: Generator<Y, A, unknown>,
  tag: Y["_tag"],
  onReturn: (value: A) => B,
): Y | B {
  const step = generator.next();
  if (step.done) return onReturn(step.value);
  // A `finally` block that fails too yields again, and is closed in its turn.
  while (generator.return(undefined as A).done === false);
  if (step.value?._tag === tag) return step.value;
  throw new TypeError(`Cannot run the generator: use a plain function*, in which yield* can only stop at a ${tag}`);
}

/** Tells whether `await` would wait for the value. It would for an IO. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === "function";
}

/** Tells an IO from other values, also one that another copy of this library made. */
export function isIO(value: unknown): boolean {
  return isThenable(value) && typeof (value as { op?: unknown }).op === "number" && Symbol.iterator in value;
}

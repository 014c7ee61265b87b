import { checkCount, checkDuration } from "../either/_message/mod.ts";
import { Cache, type Entry } from "./_cache.ts";
import { now } from "./_time/mod.ts";

/** Starts the keys of a method's call. No argument can be it. */
const RECEIVER = /* @__PURE__ */ Symbol();

/** What to remember, and for how long. */
export interface MemoizeOptions<Args extends unknown[]> {
  /** What tells calls apart, in place of all the arguments. */
  readonly key?: ((...args: Args) => unknown) | undefined;
  /** The most results to keep. The one that was used longest ago goes first. The default is no limit. */
  readonly maxSize?: number | undefined;
  /** The milliseconds for which a result is good. For a promise they count from its value. The default is for ever. */
  readonly ttl?: number | undefined;
}

/** A function that remembers its results. `clear` forgets them. */
export type Memoized<F> = F & { readonly clear: () => void };

/**
 * Makes a function that remembers a result for each list of arguments. They are compared as a Map's keys are, so objects
 * by identity. Calls share a pending promise, and neither a throw nor a rejection is kept. An IO is kept, and not run.
 * As a method, it remembers for each receiver apart.
 *
 * @example
 * ```ts
 * import { Fn } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const fibonacci: (n: number) => number = Fn.memoize((n: number) => n <= 1 ? n : fibonacci(n - 1) + fibonacci(n - 2));
 * assertEquals(fibonacci(70), 190_392_490_709_135);
 * ```
 */
export function memoize<F extends (...args: never[]) => unknown>(
  fn: F,
  options?: MemoizeOptions<Parameters<F>>,
): Memoized<F>;
export function memoize<Args extends unknown[], R>(
  fn: (...args: Args) => R,
  options: MemoizeOptions<Args> = {},
): Memoized<typeof fn> {
  const { key, maxSize = Infinity, ttl = Infinity } = options;
  checkCount("maxSize", maxSize, 1);
  checkDuration("ttl", ttl);
  const shared = new Cache();
  const isPlain = !key && maxSize === Infinity && ttl === Infinity;
  const singles = shared.root.children = new Map<unknown, Entry>();
  const isStale = ({ expires }: Entry) => expires !== Infinity && expires <= now();

  // An arrow function cannot see a receiver. Without a `maxSize`, what is kept for one goes when the receiver does.
  const isArrow = /^(async\s*)?(\(|[\w$]+\s*=>)/.test(Function.prototype.toString.call(fn));
  let byReceiver = new WeakMap<object, Cache>();

  function cacheFor(receiver: object): Cache {
    return byReceiver.get(receiver) ?? byReceiver.set(receiver, new Cache()).get(receiver)!;
  }

  function call(receiver: unknown, args: Args): R {
    const own = key ? [key.apply(receiver, args)] : args;
    const isApart = maxSize === Infinity && Object(receiver) === receiver;
    const cache = isApart ? cacheFor(receiver as object) : shared;
    const keys = receiver === undefined || isApart ? own : [RECEIVER, receiver, ...own];
    const found = cache.find(keys);
    if (found && !isStale(found)) {
      if (maxSize !== Infinity) cache.touch(found);
      return found.value as R;
    }
    const result = fn.apply(receiver, args);
    const entry = cache.put(keys, result, result instanceof Promise ? Infinity : now() + ttl);
    const value = result instanceof Promise ? entry.value = watched(result, entry, cache) : result;
    const { byAge } = cache;
    while (byAge.first && (byAge.size > maxSize || isStale(byAge.first))) cache.remove(byAge.first);
    return value as R;
  }

  /** The caller gets a promise that still rejects, so that a rejection which nobody handles is reported. */
  function watched(pending: Promise<unknown>, entry: Entry, cache: Cache): Promise<unknown> {
    const promise: Promise<unknown> = pending.then((value) => {
      if (entry.value === promise) entry.expires = now() + ttl;
      return value;
    }, (thrown) => {
      if (entry.value === promise) cache.remove(entry);
      throw thrown;
    });
    return promise;
  }

  function memoized(this: unknown, ...args: Args): R {
    const receiver = isArrow ? undefined : this;
    const found = isPlain && receiver === undefined && args.length === 1 ? singles.get(args[0]) : undefined;
    return found?.holds ? found.value as R : call(receiver, args);
  }
  return Object.assign(memoized, {
    clear(): void {
      byReceiver = new WeakMap();
      while (shared.byAge.first) shared.remove(shared.byAge.first);
    },
  });
}

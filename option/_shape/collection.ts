// The shapes that `all` accepts in Option, Either and IO: a tuple, an array or a record.

/** @internal */
export type Collection<T> = readonly T[] | { readonly [key: string]: T };

/** @internal */
export type MemberOf<C> = C extends readonly unknown[] ? C[number] : C[keyof C];

/** The members of a collection, in order. */
export function membersOf<T>(collection: Collection<T>): readonly T[] {
  if (Array.isArray(collection)) return collection;
  // A Set or a Map has no fields, and would pass for an empty record.
  if (typeof collection !== "object" || Symbol.iterator in collection) {
    throw new TypeError("Cannot combine the values: pass an array or a record. For other iterables, use forEach");
  }
  return Object.values(collection);
}

/** Puts `values`, one for each member, into the shape of `collection`. */
export function inShapeOf<Shape>(collection: Collection<unknown>, values: unknown[]): Shape {
  if (Array.isArray(collection)) return values as Shape;
  return Object.fromEntries(Object.keys(collection).map((key, index) => [key, values[index]])) as Shape;
}

/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<K, A>(items: Iterable<A>, keyOf: (item: A) => K): Map<K, A[]> {
  const groups = new Map<K, A[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/**
 * Makes a function that checks the iterator of each run. A generator object is its own iterator, so a second run would
 * quietly find it empty, and a retry would turn a failure into a success.
 */
export function freshEachRun(items: unknown): <I>(iterator: I) => I {
  let used = false;
  return (iterator) => {
    if (used) {
      throw new TypeError(
        "Cannot iterate again: an iterator serves one run. Pass an array, or make it inside suspend()",
      );
    }
    used = iterator === items;
    return iterator;
  };
}

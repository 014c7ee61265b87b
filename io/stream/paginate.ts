import { MAP, Step } from "../_runtime/mod.ts";
import type { AnyIO, EnvOf, FailureOf, IO, SuccessOf } from "../mod.ts";
import { produce } from "./_plan/mod.ts";
import type { Stream } from "./stream.ts";

/** One page of a source that comes in pages. */
export interface Page<A, Cursor> {
  /** Its elements. There may be none. */
  readonly items: readonly A[];
  /** What asks for the next page. The last page has `undefined`, `null` or `""`. */
  readonly next?: Cursor | null | undefined;
}

/**
 * Streams the items of pages. `read` is called with `first`, and then with each page's `next`, and only when the items
 * before have been used. After a failure, `Stream.retry` asks for the same page again.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const page = (n: number) => IO.succeed({ items: [`${n}a`, `${n}b`], next: n < 2 ? n + 1 : undefined });
 * assertEquals(await Stream.collect(Stream.paginate(1, page)), Either.right(["1a", "1b", "2a", "2b"]));
 * ```
 */
export function paginate<Cursor, T extends AnyIO>(
  first: Cursor,
  read: (cursor: Cursor) => T & IO<unknown, Page<unknown, Cursor>, never>,
): Stream<FailureOf<T>, Extract<SuccessOf<T>, Page<unknown, unknown>>["items"][number], EnvOf<T>> {
  return produce((outlet) => {
    let cursor = first;
    function store(page: Page<unknown, Cursor>): void {
      if (!Array.isArray(page?.items)) {
        throw new TypeError("Cannot read the page: it must be { items, next }, with an array of items");
      }
      outlet.pushAll([...page.items]);
      if (page.next === undefined || page.next === null || page.next === "") outlet.end();
      else cursor = page.next;
    }
    return { fill: () => new Step(MAP, read(cursor), store) };
  });
}

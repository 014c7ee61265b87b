import { pipe } from "../../function/mod.ts";
import * as IO from "../../io/mod.ts";
import * as Stream from "../../io/stream/mod.ts";
import { isExpired, type List, type ListOptions, pageOf, pagesOf } from "./_client/mod.ts";
import type { Env } from "./client.ts";
import type { Failure } from "./error.ts";
import type { Kind, KubeObject } from "./kind.ts";

/**
 * Lists one page of objects.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import * as Kube from "@penstock/fp/http/kube";
 * import { assertEquals } from "@std/assert";
 *
 * const pods = Kube.kind({ version: "v1", kind: "Pod", plural: "pods", namespaced: true });
 * const kube = Kube.fakeClient(["a", "b"].map((name) => ({ apiVersion: "v1", kind: "Pod", metadata: { name } })));
 * const page = Either.getOrThrow(await IO.run(Kube.list(pods, { limit: 1 }), { env: { kube } }));
 * assertEquals([page.items.length, page.metadata.remainingItemCount], [1, 1]);
 * ```
 */
export function list<T extends KubeObject>(kind: Kind<T>, options: ListOptions = {}): IO.IO<Failure, List<T>, Env> {
  return pageOf(kind, options, false);
}

/**
 * Streams the objects of every page, and holds one page at a time. The server forgets a list after a few minutes, so a
 * very slow consumer gets a failure with the reason `Expired`.
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import * as Kube from "@penstock/fp/http/kube";
 * import { assertEquals } from "@std/assert";
 *
 * const pods = Kube.kind({ version: "v1", kind: "Pod", plural: "pods", namespaced: true });
 * const kube = Kube.fakeClient(["a", "b"].map((name) => ({ apiVersion: "v1", kind: "Pod", metadata: { name } })));
 * const names = pipe(Kube.streamItems(pods, { limit: 1 }), Stream.map((pod) => pod.metadata?.name), Stream.collect);
 * assertEquals(await IO.run(names, { env: { kube } }), Either.right(["a", "b"]));
 * ```
 */
export function streamItems<T extends KubeObject>(
  kind: Kind<T>,
  options: ListOptions = {},
): Stream.Stream<Failure, T, Env> {
  return pipe(pagesOf(kind, options, "fixed"), Stream.flatMap((items) => Stream.fromIterable(items)));
}

/**
 * Lists the objects of every page. If the server forgets the list before its last page, it lists again.
 *
 * A page holds 500 objects unless you give a `limit`. When they are small, it asks for up to 5,000 on the later pages,
 * and goes back to 500 if such a page is too large or too slow.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import * as Kube from "@penstock/fp/http/kube";
 * import { assertEquals } from "@std/assert";
 *
 * const pods = Kube.kind({ version: "v1", kind: "Pod", plural: "pods", namespaced: true });
 * const kube = Kube.fakeClient([{ apiVersion: "v1", kind: "Pod", metadata: { name: "a", labels: { app: "web" } } }]);
 * assertEquals(await IO.run(Kube.listItems(pods, { labelSelector: { app: "db" } }), { env: { kube } }), Either.right([]));
 * ```
 */
export function listItems<T extends KubeObject>(kind: Kind<T>, options: ListOptions = {}): IO.IO<Failure, T[], Env> {
  const all = (limit: number | undefined) =>
    pipe(
      pagesOf(kind, { ...options, limit }, limit === undefined ? "growing" : "fixed"),
      Stream.collect,
      IO.map((pages) => pages.flat()),
    );
  const paged = all(options.limit);
  // As client-go does, ask for one page, which cannot expire. What came before a given `continue` is not wanted again.
  const again = pipe(all(Infinity), IO.catchTag("TooLargeError", () => paged));
  return options.continue ? paged : pipe(paged, IO.catchIf(isExpired, () => again));
}

/**
 * Takes the objects out of one page.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import * as Kube from "@penstock/fp/http/kube";
 * import { assertEquals } from "@std/assert";
 *
 * const pods = Kube.kind({ version: "v1", kind: "Pod", plural: "pods", namespaced: true });
 * assertEquals(await IO.run(Kube.pickListItems(Kube.list(pods)), { env: { kube: Kube.fakeClient() } }), Either.right([]));
 * ```
 */
export function pickListItems<E, T, R>(self: IO.IO<E, { readonly items: T[] }, R>): IO.IO<E, T[], R> {
  return pipe(self, IO.map(({ items }) => items));
}

import { stringifyBigInts } from "../../either/_decode/mod.ts";
import { checkCount } from "../../either/_message/mod.ts";
import { pipe } from "../../function/mod.ts";
import { MiB } from "../../io/_text/mod.ts";
import * as IO from "../../io/mod.ts";
import * as Stream from "../../io/stream/mod.ts";
import { none, some } from "../../option/mod.ts";
import { type Action, checkOptions } from "./_action.ts";
import { call } from "./_call.ts";
import { itemsOf } from "./_items.ts";
import { type Selection, selectorsOf } from "./_selectors.ts";
import { isExpired } from "./_status.ts";
import type { Env } from "./client.ts";
import type { Failure } from "./error.ts";
import type { Kind, KubeObject } from "./kind.ts";

/** The objects on a page, as kubectl asks for them. */
const USUAL_PAGE = 500;
const LARGEST_PAGE = 5_000;

/** Which objects to list, and how many at a time. */
export interface ListOptions extends Selection {
  /**
   * The most objects on a page. By default `list` has no limit, `streamItems` takes 500, and `listItems` takes 500 and
   * then up to 5,000, if the objects are small.
   */
  readonly limit?: number | undefined;
  /** Where to go on: the `continue` of the page before. */
  readonly continue?: string | undefined;
}

/** One page of a list. */
export interface List<T> {
  /** The state of the cluster that the list shows, and `continue` unless this is the last page. */
  readonly metadata: {
    readonly resourceVersion?: string;
    readonly continue?: string;
    readonly remainingItemCount?: number;
  };
  /** The objects, each with its `kind` and `apiVersion`. */
  readonly items: T[];
}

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
  const limit = limitOf(options, Infinity);
  const action: Action = { verb: "list", kind, on: "everywhere", namespace: options.namespace };
  const paging = { limit: limit === Infinity ? undefined : limit, continue: options.continue || undefined };
  return pipe(
    IO.fromEither(selectorsOf(action, options)),
    IO.flatMap((selectors) => call<List<T>>(action, { method: "GET", query: { ...selectors, ...paging } })),
    IO.map((page) => {
      // The last page of a custom resource has an empty token.
      const { continue: token, ...metadata } = page.metadata ?? {};
      return { ...page, metadata: token ? { ...metadata, continue: token } : metadata, items: itemsOf(kind, page) };
    }),
  );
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
  return pipe(pagesOf(kind, options, false), Stream.flatMap((items) => Stream.fromIterable(items)));
}

/**
 * Lists the objects of every page. If the server forgets the list before its last page, it lists again.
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
    pipe(pagesOf(kind, { ...options, limit }, limit === undefined), Stream.collect, IO.map((pages) => pages.flat()));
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

/** The objects of each page in turn. With `grows`, the pages after the first are sized to their objects. */
function pagesOf<T extends KubeObject>(
  kind: Kind<T>,
  options: ListOptions,
  grows: boolean,
): Stream.Stream<Failure, T[], Env> {
  const usual = limitOf(options, USUAL_PAGE);
  return Stream.suspend(() => {
    let next: string | undefined = options.continue ?? "";
    let limit = usual;
    let mayGrow = grows;
    const page = () => list(kind, { ...options, limit, continue: next });
    // These objects are larger than those before them.
    const isTooMuch = ({ _tag }: Failure) => limit > usual && (_tag === "TooLargeError" || _tag === "TimeoutError");
    const shrink = IO.catchIf(isTooMuch, () => {
      mayGrow = false;
      limit = usual;
      return page();
    });
    const keep = IO.map(({ metadata, items }: List<T>) => {
      next = metadata.continue;
      if (mayGrow && next !== undefined) limit = pageSizeFor(items);
      return some(items);
    });
    const pages = Stream.fromReader(() => next === undefined ? IO.succeed(none) : keep(shrink(page())));
    return pages as Stream.Stream<Failure, T[], Env>;
  });
}

function limitOf(options: ListOptions, fallback: number): number {
  const { limit = fallback } = options;
  checkOptions(options, "namespace", "labelSelector", "fieldSelector", "limit", "continue");
  checkCount("limit", limit, 1);
  return limit;
}

/**
 * How many objects like these to ask for at once: about 2 MiB of them. The server takes longer for each page of a
 * larger collection, so many small pages cost more than a few larger ones.
 */
function pageSizeFor(items: readonly unknown[]): number {
  const sample = items.filter((_, index) => index % 16 === 0);
  const fitting = Math.floor(2 * MiB * sample.length / stringifyBigInts(sample)!.length);
  return Math.max(USUAL_PAGE, Math.min(LARGEST_PAGE, fitting));
}

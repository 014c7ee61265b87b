// The pages of a list, and how large to make them.

import { stringifyBigInts } from "../../../either/_decode/mod.ts";
import { checkCount } from "../../../either/_message/mod.ts";
import { pipe } from "../../../function/mod.ts";
import { MiB } from "../../../io/_text/mod.ts";
import * as IO from "../../../io/mod.ts";
import * as Stream from "../../../io/stream/mod.ts";
import type { Env } from "../client.ts";
import type { Failure } from "../error.ts";
import type { Kind, KubeObject } from "../kind.ts";
import { type Action, checkOptions } from "./action.ts";
import { call } from "./call.ts";
import { itemsOf } from "./items.ts";
import { SELECTION, type Selection, selectorsOf } from "./selectors.ts";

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

export function pageOf<T extends KubeObject>(
  kind: Kind<T>,
  options: ListOptions,
  hasOwnBackoff: boolean,
): IO.IO<Failure, List<T>, Env> {
  const limit = limitOf(options, Infinity);
  const action: Action = { verb: "list", kind, on: "everywhere", namespace: options.namespace };
  const paging = { limit: limit === Infinity ? undefined : limit, continue: options.continue || undefined };
  const selectors = selectorsOf(action, options);
  return IO.gen(function* () {
    const query = { ...yield* selectors, ...paging };
    const page = yield* call<List<T>>(action, { method: "GET", query, hasOwnBackoff });
    // The last page of a custom resource has an empty token.
    const { continue: token, ...metadata } = page.metadata ?? {};
    return { ...page, metadata: token ? { ...metadata, continue: token } : metadata, items: itemsOf(kind, page) };
  });
}

/** Pages have the given `limit`, or grow to suit their objects. Those of a watch, which has no `limit`, also shrink. */
type Sizing = "fixed" | "growing" | "watch";

/** The objects of each page in turn. */
export function pagesOf<T extends KubeObject>(
  kind: Kind<T>,
  options: ListOptions,
  sizing: Sizing,
): Stream.Stream<Failure, T[], Env> {
  limitOf(options, USUAL_PAGE);
  return Stream.suspend(() => {
    const readPage = pageReader(kind, options, sizing);
    const step = IO.map(({ items, metadata }: List<T>) => ({ items: [items], next: metadata.continue }));
    return Stream.paginate(options.continue ?? "", (token) => step(readPage(token)));
  });
}

/** Makes a function that reads the page at a token, and learns from each how large the next should be. */
export function pageReader<T extends KubeObject>(
  kind: Kind<T>,
  options: ListOptions,
  sizing: Sizing,
): (token: string | undefined) => IO.IO<Failure, List<T>, Env> {
  const usual = limitOf(options, USUAL_PAGE);
  let limit = usual;
  let mayGrow = sizing !== "fixed";
  // These objects are larger than those before them.
  const isTooMuch = ({ _tag }: Failure) =>
    _tag === "TooLargeError" ? limit > (sizing === "watch" ? 1 : usual) : _tag === "TimeoutError" && limit > usual;
  return function read(token): IO.IO<Failure, List<T>, Env> {
    return pipe(
      pageOf(kind, { ...options, limit, continue: token }, sizing === "watch"),
      IO.tap(({ metadata, items }) => {
        if (mayGrow && metadata.continue !== undefined) limit = pageSizeFor(items);
      }),
      IO.catchIf(isTooMuch, () => {
        mayGrow = false;
        limit = limit > usual ? usual : Math.ceil(limit / 10);
        return read(token);
      }),
    );
  };
}

function limitOf(options: ListOptions, fallback: number): number {
  const { limit = fallback } = options;
  checkOptions(options, ...SELECTION, "limit", "continue");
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

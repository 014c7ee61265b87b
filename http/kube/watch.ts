import { now } from "../../function/_time/mod.ts";
import { pipe } from "../../function/mod.ts";
import { done } from "../../io/_kit/mod.ts";
import * as IO from "../../io/mod.ts";
import { BATCH, open, produce } from "../../io/stream/_plan/mod.ts";
import * as Stream from "../../io/stream/mod.ts";
import { type Some, some } from "../../option/mod.ts";
import {
  type Action,
  checkHandler,
  checkOptions,
  errorOf,
  failureOf,
  isExpired,
  type List,
  pageReader,
  RENEWABLE,
  SELECTION,
  type Selection,
  selectorsOf,
  typed,
} from "./_client/mod.ts";
import { follow, ObjectIndex, printRetry, ReconnectPolicy, type WatchEvent, type WatchLine } from "./_watch/mod.ts";
import type { Env } from "./client.ts";
import type { Failure } from "./error.ts";
import type { Kind, KubeObject } from "./kind.ts";

const LONGEST_WAIT_MS = 10_000;
/** A connection that ends sooner, and with no change, did not work. The shortest that we ask for lasts a second. */
const SHORTEST_WATCH_MS = 900;

/** Which objects to watch, and whom to tell of trouble. */
export interface WatchOptions extends Selection {
  /** Receives each failure after which the watch waits and goes on. By default it is printed to standard error. */
  readonly onError?: ((error: Failure) => void) | undefined;
}

/**
 * Streams `Added` for each object, one `Synced`, and then each change, without end. Applying the events to a Map gives
 * the server's state, and none comes twice. After a break it reconnects with backoff, and if the server has forgotten
 * where it was, it lists again and gives the differences. It fails only for what waiting cannot mend, such as a 403.
 *
 * - After a break, a 429 or a 5xx it reports to `onError`, or else to standard error, and waits from 250 ms up to 10 s.
 *   A 429, or a 5xx with `Retry-After`, is reported only once its usual retries are used up.
 * - A server that stops answering is noticed after the client's `timeout`, and up to 5 s more. A quiet watch is renewed
 *   after each `timeout`, and after 5 minutes at most.
 * - If credentials from a file or a plugin stop working, it reports that and waits for new ones.
 * - Any other 401, a 403 or an unknown kind fails its first request at once. A later one is tried for 5 s, since a
 *   server that is starting may refuse.
 * - An object that was made again is `Deleted` and then `Added`. If the first list expires half way, such differences
 *   can come before `Synced`.
 * - It has a connection of its own, and reads only as fast as its consumer.
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import * as Kube from "@penstock/fp/http/kube";
 * import { assertEquals } from "@std/assert";
 *
 * const pods = Kube.kind({ version: "v1", kind: "Pod", plural: "pods", namespaced: true });
 * const kube = Kube.fakeClient([{ apiVersion: "v1", kind: "Pod", metadata: { name: "web" } }]);
 * const types = pipe(Kube.watch(pods), Stream.map(({ type }) => type), Stream.take(2), Stream.collect);
 * assertEquals(Either.getOrThrow(await IO.run(types, { env: { kube } })), ["Added", "Synced"]);
 * ```
 */
export function watch<T extends KubeObject>(
  kind: Kind<T>,
  options: WatchOptions = {},
): Stream.Stream<Failure, WatchEvent<T>, Env> {
  checkOptions(options, ...SELECTION, "onError");
  const { onError = printRetry, ...selection } = options;
  checkHandler("onError", onError);
  return Stream.suspend(() => {
    const watcher = new Watcher(kind, selection, new ReconnectPolicy(onError, LONGEST_WAIT_MS));
    return pipe(Stream.fromReader(() => watcher.next()), Stream.flatMap((part) => part), inBulk);
  });
}

/** Takes what is ready in one go, so that a consumer that asks for one event at a time does not pay for every layer. */
function inBulk<E, A, R>(self: Stream.Stream<E, A, R>): Stream.Stream<E, A, R> {
  return produce<A>((outlet) => {
    const source = open(self);
    const store = IO.map((batch: A[] | undefined) => batch ? outlet.pushAll(batch) : outlet.end());
    return { fill: () => store(source.pull(BATCH)), close: () => source.close() };
  });
}

type Part<T> = Stream.Stream<never, WatchEvent<T>>;

/**
 * One run of a watch: a series of parts, each a page of a list or a connection. Its place moves only as events are
 * handed out, so a pull that is cancelled loses none.
 */
class Watcher<T extends KubeObject> {
  readonly #action: Action;
  readonly #index: ObjectIndex<T>;
  readonly #readPage: (token: string | undefined) => IO.IO<Failure, List<T>, Env>;
  /** Where to watch from. Without it, a list is due. */
  #version: string | undefined;
  /** Where that list goes on. */
  #token: string | undefined;
  /** How the last part went. */
  #error: Failure | undefined;
  #connection: { readonly start: number; hadChange: boolean; isDeadEnd?: boolean } | undefined;

  constructor(
    private readonly kind: Kind<T>,
    private readonly selection: Selection,
    private readonly policy: ReconnectPolicy,
  ) {
    this.#action = { verb: "watch", kind, on: "everywhere", namespace: selection.namespace };
    this.#index = new ObjectIndex(kind);
    this.#readPage = pageReader(kind, selection, "watch");
  }

  next(): IO.IO<Failure, Some<Part<T>>, Env> {
    return pipe(
      this.#pause(),
      IO.flatMap(() =>
        pipe(
          this.#version === undefined ? this.#page() : this.#connect(this.#version),
          IO.catchAll((error) => IO.succeed(this.#broke(error))),
        )
      ),
      IO.map((part) => some(part) as Some<Part<T>>),
    );
  }

  /** Waits, or fails, as the end of the part before asks for. */
  #pause(): IO.IO<Failure, unknown> {
    const error = this.#error;
    const connection = this.#connection;
    this.#error = this.#connection = undefined;
    if (connection?.isDeadEnd) this.#version = undefined;
    const lasted = connection && now() - connection.start >= SHORTEST_WATCH_MS;
    const worked = connection?.hadChange || (lasted && (!error || error._tag === "NetworkError" || isExpired(error)));
    if (worked) this.policy.recovered();
    // A connection makes no second try with new credentials, as a list does.
    if (error && (isExpired(error) || (connection && RENEWABLE in error))) return this.policy.afterRoutine(error);
    if (error) return this.policy.after(error);
    if (!connection || worked) return done;
    // Some servers and proxies answer a version that is too old in this way, with no 410.
    this.#version = undefined;
    return this.policy.afterRoutine(errorOf(this.#action, "the server ended the watch at once", 200, "Unknown"));
  }

  #page(): IO.IO<Failure, Part<T>, Env> {
    return pipe(
      this.#readPage(this.#token),
      IO.flatMap((page) => {
        if (page.metadata.resourceVersion) return IO.succeed(Stream.fromIterable(this.#eventsOf(page)));
        const why = "their list has no resourceVersion, so they can only be listed";
        return IO.fail(errorOf(this.#action, why, 405, "MethodNotAllowed"));
      }),
    );
  }

  *#eventsOf({ items, metadata }: List<T>): Generator<WatchEvent<T>> {
    this.policy.answered();
    if (this.#token === undefined) this.#index.startList();
    yield* this.#index.page(items);
    this.#token = metadata.continue;
    if (this.#token !== undefined) return;
    yield* this.#index.endList();
    this.#version = metadata.resourceVersion;
  }

  #connect(resourceVersion: string): IO.IO<Failure, Part<T>, Env> {
    return pipe(
      IO.fromEither(selectorsOf(this.#action, this.selection)),
      IO.flatMap((selectors) => follow(this.#action, { ...selectors, resourceVersion })),
      IO.map((lines) => {
        this.#connection = { start: now(), hadChange: false };
        return pipe(
          lines,
          Stream.takeWhile((line) => line.type !== "ERROR" || this.#refused(line.object)),
          Stream.map((line) => this.#eventOf(line)),
          Stream.filter((event) => event !== undefined),
          Stream.catchAll((error) => this.#broke(error)),
        );
      }),
    );
  }

  #eventOf({ type, object }: WatchLine): WatchEvent<T> | undefined {
    this.#version = (object as T).metadata!.resourceVersion;
    if (type === "BOOKMARK") return undefined;
    const event = this.#index[type === "DELETED" ? "remove" : "put"](typed(this.kind, object as T));
    if (event) this.#connection!.hadChange = true;
    return event;
  }

  /** A Status in place of an event. From the same version it would come again, unless the server was just busy. */
  #refused(status: { readonly code?: number }): false {
    this.#error = failureOf(this.#action, status.code ?? 500, JSON.stringify(status));
    // The events before it are yet to move the version.
    this.#connection!.isDeadEnd = status.code !== 429;
    return false;
  }

  #broke(error: Failure): Part<T> {
    this.#error = error;
    const isAhead = error._tag === "KubeError" &&
      error.details.causes?.some(({ reason }) => reason === "ResourceVersionTooLarge");
    if (isAhead || isExpired(error)) this.#version = this.#token = undefined;
    return Stream.empty;
  }
}

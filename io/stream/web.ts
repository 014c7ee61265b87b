import type { PlainError } from "../../either/mod.ts";
import type { Given } from "../../option/_shape/mod.ts";
import { PendingRead } from "../_kit/mod.ts";
import { notNeeded } from "../_runtime/mod.ts";
import { promise, tryPromise, uncancellable } from "../mod.ts";
import { produce, SinkPlan } from "./_plan/mod.ts";
import type { Sink, Stream } from "./stream.ts";

/** How what foreign code throws becomes a failure. */
export interface ErrorOptions<E> {
  /** Makes the failure. By default an `Error` is kept, and anything else becomes the `cause` of one. */
  readonly onError?: ((thrown: unknown) => E) | undefined;
}

/** How to write to a WritableStream. */
export interface WritableOptions<E> extends ErrorOptions<E> {
  /** Whether it is left open afterwards, as standard output should be. The default is `false`. */
  readonly keepOpen?: boolean | undefined;
}

/** A second run would quietly find one of these empty, and a retry would turn a failure into a success. */
const spent = /* @__PURE__ */ new WeakSet<ReadableStream>();

/**
 * Streams a ReadableStream, which `open` makes at each run. Stopping early cancels it, and aborts the `signal`.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const text = pipe(Stream.fromReadable(() => new Blob(["a\nb"]).stream()), Stream.lines());
 * assertEquals(await Stream.collect(text), Either.right(["a", "b"]));
 * ```
 */
export function fromReadable<A, E = PlainError>(
  open: (context: { readonly signal: AbortSignal }) => ReadableStream<A> | PromiseLike<ReadableStream<A>>,
  options: ErrorOptions<E> = {},
): Stream<Given<E>, A> {
  return produce<A>((outlet) => {
    const controller = new AbortController();
    let opening: Promise<unknown> | undefined;
    let reader: ReadableStreamDefaultReader<A> | undefined;
    let drained = false;
    const acquire = async () => {
      const stream = await open({ signal: controller.signal });
      if (spent.has(stream)) throw new TypeError("Cannot read the stream again: a ReadableStream serves one run");
      reader = stream.getReader();
      spent.add(stream);
    };
    const read = new PendingRead(() => reader!.read(), options.onError);

    return {
      fill: () =>
        reader
          ? read.next(({ done, value }) => {
            drained = done;
            if (done) outlet.end();
            else outlet.push(value);
          })
          : tryPromise(() => opening ??= acquire().finally(() => opening = undefined), options.onError),
      close: () =>
        promise(async () => {
          const reason = drained ? undefined : notNeeded();
          if (!reader) controller.abort(reason);
          await Promise.allSettled([opening]);
          // Cancelling rejects with the stream's own error, which was reported or is of no interest.
          await reader?.cancel(reason).catch(() => {});
          reader?.releaseLock();
          if (!drained) controller.abort(reason);
        }),
    };
  });
}

/**
 * Makes a sink from a WritableStream, which `open` makes at each run. It is closed after a good run, and aborted after
 * any other.
 *
 * @example
 * ```ts
 * import { pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const seen: string[] = [];
 * const sink = Stream.fromWritable(() => new WritableStream<string>({ write: (text) => void seen.push(text) }));
 * await pipe(Stream.fromIterable(["a"]), Stream.into(sink));
 * assertEquals(seen, ["a"]);
 * ```
 */
export function fromWritable<A, E = PlainError>(
  open: () => WritableStream<A> | PromiseLike<WritableStream<A>>,
  options: WritableOptions<E> = {},
): Sink<Given<E>, A> {
  const { onError, keepOpen } = options;
  return new SinkPlan<A>(() => {
    let writer: WritableStreamDefaultWriter<A> | undefined;
    let busy = false;
    const call = (fn: () => Promise<void> | undefined) =>
      tryPromise(() => {
        busy = true;
        return Promise.resolve(fn()).finally(() => busy = false);
      }, onError);

    return {
      start: () => uncancellable(tryPromise(async () => writer = (await open()).getWriter(), onError)),
      write: (element) => call(() => writer!.write(element)),
      finish: () => call(() => keepOpen ? undefined : writer!.close()),
      close: () =>
        promise(async () => {
          // On a closed stream this does nothing. It waits for a write under way, which may never end.
          const aborted = keepOpen ? undefined : writer?.abort(notNeeded()).catch(() => {});
          if (!busy) await aborted;
          writer?.releaseLock();
        }),
    };
  });
}

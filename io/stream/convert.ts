import { getOrThrow } from "../../either/mod.ts";
import type { RunArguments } from "../_kit/mod.ts";
import { AsyncContextAnchor, notNeeded, unit, withFiber } from "../_runtime/mod.ts";
import { type IO, run, type RunOptions } from "../mod.ts";
import { open, type Source } from "./_plan/mod.ts";
import type { Stream } from "./stream.ts";

/**
 * Turns a stream into an async iterable, for `for await`. Leaving the loop releases the source. An iterable has no place
 * for a failure's type, so **a failure is thrown** as it is.
 *
 * @example
 * ```ts
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await Array.fromAsync(Stream.toAsyncIterable(Stream.fromIterable([1, 2]))), [1, 2]);
 * ```
 */
export function toAsyncIterable<A, R>(self: Stream<unknown, A, R>, ...options: RunArguments<R>): AsyncIterable<A>;
export function toAsyncIterable<A>(
  self: Stream<unknown, A, never>,
  options: RunOptions & { env?: unknown } = {},
): AsyncIterable<A> {
  return { [Symbol.asyncIterator]: () => new StreamIterator(self, options) };
}

/**
 * Turns a stream into a ReadableStream, which reads nothing ahead. Cancelling that releases the source, and a failure
 * becomes its error.
 *
 * @example
 * ```ts
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const body = Stream.toReadable(Stream.fromIterable([new TextEncoder().encode("hello")]));
 * assertEquals(await new Response(body).text(), "hello");
 * ```
 */
export function toReadable<A, R>(self: Stream<unknown, A, R>, ...options: RunArguments<R>): ReadableStream<A>;
export function toReadable<A>(
  self: Stream<unknown, A, never>,
  options: RunOptions & { env?: unknown } = {},
): ReadableStream<A> {
  const iterator = new StreamIterator(self, options);
  let cancelled = false;
  return new ReadableStream<A>({
    async pull(controller) {
      const { done, value } = await iterator.next();
      if (cancelled) return;
      if (done) controller.close();
      else controller.enqueue(value);
    },
    async cancel() {
      cancelled = true;
      await iterator.return();
    },
  }, { highWaterMark: 0 });
}

/** A run of a stream that outside code drives. Unlike an async generator, it can be stopped in the middle of a read. */
class StreamIterator<A> implements AsyncIterator<A, undefined> {
  readonly #controller = new AbortController();
  /** Each pull is a run of its own. All start in the async context in which the iteration did. */
  readonly #anchor = new AsyncContextAnchor();
  #source: Source<A> | undefined;
  /** The latest pull. Each waits for the one before. */
  #lastPull: Promise<unknown> = Promise.resolve();
  #closing: Promise<void> | undefined;

  constructor(
    private readonly stream: Stream<unknown, A, never>,
    private readonly options: RunOptions & { env?: unknown },
  ) {
    this.#anchor.setAnchor();
  }

  async next(): Promise<IteratorResult<A, undefined>> {
    if (this.#closing && !this.options.signal?.aborted) return { done: true, value: undefined };
    const pulled = this.#lastPull.then(() => this.#pull());
    this.#lastPull = pulled.catch(() => {});
    try {
      const batch = await pulled;
      if (batch) return { done: false, value: batch[0]! };
    } catch (thrown) {
      const stoppedByReturn = this.#controller.signal.aborted && !this.options.signal?.aborted;
      if (!stoppedByReturn) {
        await this.#close().catch(this.options.onSuppressed ?? console.error);
        throw thrown;
      }
    }
    return await this.return();
  }

  async return(): Promise<IteratorReturnResult<undefined>> {
    await this.#close();
    return { done: true, value: undefined };
  }

  async #pull(): Promise<A[] | undefined> {
    const { signal } = this.options;
    signal?.throwIfAborted();
    const pull = withFiber(() => {
      if (!this.#source) signal?.addEventListener("abort", this.#onAbort);
      return (this.#source ??= open(this.stream)).pull(1);
    });
    return await this.#run(pull, this.#controller.signal);
  }

  #run<B>(io: IO<unknown, B>, signal: AbortSignal | undefined): Promise<B> {
    const options = { ...this.options, signal } as RunOptions;
    return new Promise((resolve) => this.#anchor.call(() => resolve(run(io, options).then(getOrThrow))));
  }

  readonly #onAbort = (): void => {
    this.#controller.abort(this.options.signal!.reason);
    this.#close().catch(this.options.onSuppressed ?? console.error);
  };

  #close(): Promise<void> {
    this.options.signal?.removeEventListener("abort", this.#onAbort);
    this.#controller.abort(notNeeded());
    return this.#closing ??= this.#lastPull.then(async () => {
      const close = withFiber(() => this.#source?.close() ?? unit);
      await this.#run(close, undefined);
    });
  }
}

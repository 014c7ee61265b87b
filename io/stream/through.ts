import { oneLine, toError } from "../../either/_message/mod.ts";
import { DecodeError } from "../../either/mod.ts";
import { afterTurn } from "../../function/_time/mod.ts";
import { chain, type Next, notNeeded, type Step, SUCCESS, unit, withFiber } from "../_runtime/mod.ts";
import { refusingCutInput } from "../_text/mod.ts";
import { type AnyIO, promise, tryPromise } from "../mod.ts";
import { BackgroundFibers } from "./_background.ts";
import { open, type Outlet, produce, type Producer, type Source } from "./_plan/mod.ts";
import type { Stream } from "./stream.ts";

/**
 * What may be written as an `A`. Any bytes will do for the platform's transforms, though their types want an ArrayBuffer.
 *
 * @internal
 */
export type InputOf<A> = A | (Uint8Array<ArrayBuffer> extends A ? Uint8Array : never);

/**
 * Sends the elements through a Web transform, which `make` makes at each run: gzip, `@std/tar` and the like.
 * What it throws is the cause of a `DecodeError`. A failure of the source stays what it is, and the transform is then not
 * finished, so a part never passes for the whole.
 *
 * Compressed data that is cut off fails too, and so does a gzip file of several members. It cannot go on after a
 * failure.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const roundTrip = pipe(
 *   Stream.fromIterable([new TextEncoder().encode("one\ntwo")]),
 *   Stream.through(() => new CompressionStream("gzip")),
 *   Stream.through(() => new DecompressionStream("gzip")),
 *   Stream.lines(),
 * );
 * assertEquals(await Stream.collect(roundTrip), Either.right(["one", "two"]));
 * ```
 */
export function through<A, B>(
  make: () => ReadableWritablePair<B, A>,
): <E, R>(self: Stream<E, InputOf<A>, R>) => Stream<E | DecodeError, B, R> {
  if (typeof make !== "function") {
    throw new TypeError(
      "Cannot use the transform: it serves one run. Pass a function that makes it, as in () => new …",
    );
  }
  return (self) => produce<B>((outlet) => new TransformRun(open(self) as Source<A>, outlet, make));
}

/** The input is fed in the background, since a consumer may need more of it for an element that it holds, as with tar. */
class TransformRun<A, B> implements Producer {
  readonly #background = new BackgroundFibers();
  #sides:
    | { readonly writer: WritableStreamDefaultWriter<A>; readonly reader: ReadableStreamDefaultReader<B> }
    | undefined;
  #reading = false;
  readonly #output: B[] = [];
  /** The first thing that went wrong, on either side. Every later pull fails with it. */
  #failure: Next | undefined;
  #ended = false;
  /** Whether output is read without being asked for. */
  #isDraining = false;

  constructor(
    private readonly source: Source<A>,
    private readonly outlet: Outlet<B>,
    private readonly make: () => ReadableWritablePair<B, A>,
  ) {}

  fill(): AnyIO {
    return this.#background.fill(() => {
      if (!this.#sides) this.#open();
      if (this.#output.length > 0) this.outlet.pushAll(this.#output.splice(0));
      else if (!this.#ended) return void this.#read();
      else if (this.#failure) return this.#failure;
      else this.outlet.end();
      return unit;
    });
  }

  close(): AnyIO {
    return this.#background.close(() => {
      // Neither is waited for: they wait for the transform's current call, which may never end.
      const reason = notNeeded();
      this.#sides?.reader.cancel(reason).catch(() => {});
      this.#sides?.writer.abort(reason).catch(() => {});
      return this.source.close();
    });
  }

  #open(): void {
    const { writable, readable } = refusingCutInput(this.make());
    const { writer } = this.#sides = { writer: writable.getWriter(), reader: readable.getReader() };
    // If a write is refused, the readable side says why: it has failed, or it needs no more input.
    const isTaken = (call: () => Promise<void>) => promise(() => call().then(() => true, () => false));
    const feed: Step = chain(
      withFiber(() => this.source.pull(1)),
      (batch?: A[]) =>
        batch
          ? chain(isTaken(() => writer.write(batch[0]!)), (goesOn) => goesOn ? feed : unit)
          : isTaken(() => writer.close()),
    );
    this.#background.start(() => feed, (exit) => {
      if (exit.op === SUCCESS) return;
      this.#failure ??= exit;
      // What the input so far has given is read first, since aborting drops it.
      this.#isDraining = true;
      this.#read();
      this.#background.start(
        () => promise(() => new Promise<void>(afterTurn)),
        () => writer.abort(exit.data).catch(() => {}),
      );
    });
  }

  #read(): void {
    if (this.#reading || this.#ended) return;
    this.#reading = true;
    this.#background.start(() => tryPromise(() => this.#sides!.reader.read(), failureOf), (exit) => {
      const result = exit.data as ReadableStreamReadResult<B>;
      this.#reading = false;
      this.#ended = exit.op !== SUCCESS || result.done;
      if (exit.op !== SUCCESS) this.#failure ??= exit;
      if (this.#ended) return;
      this.#output.push(result.value!);
      if (this.#isDraining) this.#read();
    });
  }
}

function failureOf(thrown: unknown): DecodeError {
  const message = oneLine(toError(thrown).message.slice(0, 300));
  return new DecodeError(`Cannot transform the stream: ${message}`, { issues: [{ message }], cause: thrown });
}

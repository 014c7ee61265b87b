// deno-lint-ignore-file penstock/no-floating-io -- These lines are checked, and never run.
import { type Either, File, IO, Option, pipe } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import { type Invalid, type NotFound, typeOf } from "../../tests/_exact.ts";

declare const numbers: Stream.Stream<NotFound, number, { a: 1 }>;
declare const mixed: Stream.Stream<Invalid, string | undefined>;
declare const check: (n: number) => IO<Invalid, string, { b: 2 }>;
declare const texts: Stream.Sink<Invalid, string>;
type Both = { a: 1 } & { b: 2 };

typeOf(pipe(numbers, Stream.map((n) => `${n}`), Stream.take(1))).is<Stream.Stream<NotFound, string, { a: 1 }>>();
typeOf(pipe(numbers, Stream.filter((n) => n > 0))).is<Stream.Stream<NotFound, number, { a: 1 }>>();
typeOf(pipe(mixed, Stream.filter((text) => text !== undefined))).is<Stream.Stream<Invalid, string>>();
typeOf(pipe(numbers, Stream.mapIO(check))).is<Stream.Stream<NotFound | Invalid, string, Both>>();
typeOf(pipe(numbers, Stream.tap(check))).is<Stream.Stream<NotFound | Invalid, number, Both>>();
typeOf(pipe(numbers, Stream.tap(console.log))).is<Stream.Stream<NotFound, number, { a: 1 }>>();
typeOf(pipe(mixed, Stream.timeout(1), Stream.retry())).is<
  Stream.Stream<Invalid | IO.TimeoutError, string | undefined>
>();
typeOf(Stream.concat(numbers, mixed)).is<Stream.Stream<NotFound | Invalid, number | string | undefined, { a: 1 }>>();
typeOf(Stream.fromReader(() => IO.succeed(Option.some(1)))).is<Stream.Stream<never, number>>();
typeOf(pipe(File.readChunks("a"), Stream.lines())).is<
  Stream.Stream<File.FileError | Either.DecodeError | Either.TooLargeError, string>
>();
typeOf(pipe(numbers, Stream.reduce("", (text, n) => text + n))).is<IO<NotFound, string, { a: 1 }>>();
typeOf(pipe(numbers, Stream.forEach(check))).is<IO<NotFound | Invalid, void, Both>>();

typeOf(pipe(texts, Stream.mapSink((n: number) => `${n}`))).is<Stream.Sink<Invalid, number>>();
typeOf(pipe(texts, Stream.filterSink((text) => text.length > 0))).is<Stream.Sink<Invalid, string>>();
typeOf(pipe(texts, Stream.filterSink((item: unknown) => item !== ""))).is<Stream.Sink<Invalid, string>>();
typeOf(Stream.tee(texts, Stream.discard)).is<Stream.Sink<Invalid, string>>();
typeOf(pipe(Stream.fromIterable(["a"]), Stream.into(Stream.tee(texts, File.sink("a"))))).is<
  IO<Invalid | File.FileError, void>
>();

// @ts-expect-error The sink takes text.
pipe(numbers, Stream.into(texts));
// @ts-expect-error Numbers have no lines.
pipe(numbers, Stream.lines());
// @ts-expect-error It needs an environment.
Stream.toReadable(numbers);

// deno-lint-ignore-file penstock/no-floating-io -- These lines are checked, and never run.
import { type Either, File, IO, Option, pipe } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import { Busy, type Invalid, type NotFound, typeOf } from "../../tests/_exact.ts";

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

// Pipelines keep exact types, with no annotation but that of a cursor which starts as nothing.
declare const numbered: (page: number) => IO<NotFound, { items: string[]; next: number | undefined }>;
declare const tokened: (token: string | undefined) => IO<Busy, { items: number[]; next: string | null }>;
const paged = Stream.paginate(1, (page) => numbered(page));
typeOf(paged).is<Stream.Stream<NotFound, string>>();
typeOf(Stream.merge(paged, Stream.paginate(undefined, tokened))).is<Stream.Stream<NotFound | Busy, string | number>>();
typeOf(pipe(paged, Stream.drop(1), Stream.takeWhile((text) => text !== ""), Stream.batch(2))).is<
  Stream.Stream<NotFound, string[]>
>();
typeOf(pipe(paged, Stream.catchAll(({ id }) => Stream.fromIterable([id])))).is<Stream.Stream<never, string | number>>();
typeOf(pipe(paged, Stream.mapError(({ id }) => id), Stream.ensuring(IO.fail(new Busy())))).is<
  Stream.Stream<number | Busy, string>
>();
typeOf(pipe(paged, Stream.through(() => new TextEncoderStream()), Stream.through(() => new CompressionStream("gzip"))))
  .is<Stream.Stream<NotFound | Either.DecodeError, Uint8Array<ArrayBuffer>>>();
// @ts-expect-error Text is not bytes.
pipe(paged, Stream.through(() => new CompressionStream("gzip")));
// @ts-expect-error The next cursor is of another type.
Stream.paginate(1, (page) => IO.succeed({ items: [page], next: "2" }));

declare const octets: Stream.Stream<never, Uint8Array>;
type Unreadable = Either.DecodeError | Either.TooLargeError;
const table = pipe(octets, Stream.csv({ columns: ["id", "name"] }));
typeOf(table).is<Stream.Stream<Unreadable, Record<"id" | "name", string>>>();
typeOf(pipe(octets, Stream.csv())).is<Stream.Stream<Unreadable, Record<string, string>>>();
typeOf(pipe(octets, Stream.csv({ schema: Array.isArray, onError: () => IO.fail(new Busy()) })))
  // deno-lint-ignore no-explicit-any
  .is<Stream.Stream<Unreadable | Busy, any[]>>();
typeOf(pipe(table, Stream.toCsv({ columns: ["name"] }))).is<Stream.Stream<Unreadable, string>>();
// @ts-expect-error Lines would be glued together.
pipe(paged, Stream.csv());
// @ts-expect-error The records have no such field.
pipe(table, Stream.toCsv({ columns: ["name", "age"] }));

typeOf(pipe(paged, Stream.catchTag("NotFound", ({ id }) => Stream.fromIterable([id])))).is<
  Stream.Stream<never, string | number>
>();
typeOf(pipe(paged, Stream.scan(0, (total, text) => total + text.length))).is<Stream.Stream<NotFound, number>>();
const held = Stream.bracket(IO.ask<{ url: string }>(), () => paged, () => IO.fail(new Busy()));
typeOf(held).is<Stream.Stream<NotFound | Busy, string, { url: string }>>();
typeOf(pipe(held, Stream.provide({ url: "" }))).is<Stream.Stream<NotFound | Busy, string>>();

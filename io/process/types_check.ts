import { type Either, File, IO, pipe } from "@penstock/fp";
import * as Process from "@penstock/fp/io/process";
import type { Stream } from "@penstock/fp/io/stream";
import { z } from "zod";
import { type Busy, typeOf } from "../../tests/_exact.ts";

type Failed = Process.ProcessError;
type TooLarge = Failed | Either.TooLargeError;
type Unreadable = TooLarge | Either.DecodeError;
type Bytes = Uint8Array<ArrayBuffer>;

const ls = Process.cmd`ls ${"a"} ${1} ${["b", 2n]}`;
typeOf(pipe(ls, Process.cwd("/"), Process.env({ A: "1" }), Process.input("text"))).is<Process.Command>();
typeOf(pipe(ls, Process.run())).is<IO<Failed, void>>();
typeOf(pipe(ls, Process.readBytes())).is<IO<TooLarge, Bytes>>();
typeOf(pipe(ls, Process.readText())).is<IO<Unreadable, string>>();
typeOf(pipe(ls, Process.readFull())).is<IO<Unreadable, Process.FullResult>>();
typeOf(pipe(ls, Process.readJson())).is<IO<Unreadable, unknown>>();
typeOf(pipe(ls, Process.readJson({ schema: z.number() }))).is<IO<Unreadable, number>>();
typeOf(pipe(ls, Process.readLines())).is<Stream<Unreadable, string>>();
typeOf(pipe(ls, Process.readStream({ group: true }))).is<Stream<Failed, Bytes>>();
typeOf(pipe(ls, Process.readStream({ maxBytes: 1 }))).is<Stream<TooLarge, Bytes>>();

// An input brings its failures and its needs, through the other operators too.
declare const rows: Stream<Busy, string, { db: string }>;
typeOf(pipe(ls, Process.input(rows), Process.cwd("/"), Process.run())).is<IO<Busy | Failed, void, { db: string }>>();
typeOf(pipe(ls, Process.input(File.readChunks("a")), Process.readStream())).is<
  Stream<File.FileError | Failed, Bytes>
>();
typeOf(pipe(ls, Process.input(new Uint8Array()), Process.run())).is<IO<Failed, void>>();

// @ts-expect-error A value may not be missing.
void Process.cmd`ls ${undefined}`;
// @ts-expect-error A command is not an input: its output is.
Process.input(ls);
// @ts-expect-error Without a schema, nothing vouches for the type.
export const unchecked: IO<Unreadable, number> = pipe(ls, Process.readJson());
void IO.gen(function* () {
  // @ts-expect-error A command needs a reader.
  yield* ls;
});

import { type Either, File, type IO } from "@penstock/fp";
import * as v from "valibot";
import { z } from "zod";
import { type NotFound, typeOf } from "../tests/_exact.ts";

type ReadError = File.FileError | Either.TooLargeError | Either.DecodeError;
declare const isDate: (value: unknown) => value is Date;
declare const find: (dir: string) => IO<NotFound, number, { db: string }>;

typeOf(File.readJson("a")).is<IO<ReadError, unknown>>();
typeOf(File.readJson("a", { schema: z.object({ id: z.coerce.number() }) })).is<IO<ReadError, { id: number }>>();
typeOf(File.readJson("a", { schema: v.array(v.string()) })).is<IO<ReadError, string[]>>();
typeOf(File.readJson("a", { schema: isDate })).is<IO<ReadError, Date>>();
typeOf(File.writeJson("a", 1)).is<IO<File.FileError, void>>();
typeOf(File.withTempDir(find)).is<IO<File.FileError | NotFound, number, { db: string }>>();
typeOf(File.locked("a")(find("b"))).is<IO<File.FileError | NotFound, number, { db: string }>>();

// @ts-expect-error Without a schema, nothing is known about the value.
const _unchecked: IO<ReadError, Date> = File.readJson("a");

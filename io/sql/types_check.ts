// deno-lint-ignore-file penstock/no-floating-io -- These lines are checked, and never run.
import { type Either, IO, type Option, pipe } from "@penstock/fp";
import * as Sql from "@penstock/fp/io/sql";
import type { Stream } from "@penstock/fp/io/stream";
import pg from "pg";
import { z } from "zod";
import { type NotFound, typeOf } from "../../tests/_exact.ts";

const select = Sql.sql`SELECT 1 AS id`;
const schema = z.object({ id: z.number() });
declare const work: IO<NotFound, number, Sql.Env & { name: string }>;

typeOf(Sql.query(select)).is<IO<Sql.SqlError, Sql.Row[], Sql.Env>>();
typeOf(Sql.queryFirst(select, { schema })).is<IO<Sql.SqlError | Either.DecodeError, Option<{ id: number }>, Sql.Env>>();
typeOf(Sql.withConnection(Sql.sqlite(""), () => Sql.transaction(Sql.execute(select)))).is<
  IO<Sql.SqlError, Sql.Changes>
>();
typeOf(Sql.withConnection(Sql.sqlite(""), () => work)).is<IO<Sql.SqlError | NotFound, number, { name: string }>>();

type Work = IO<Sql.SqlError | NotFound, number, Sql.Env & { name: string }>;
typeOf(pipe(work, Sql.transaction)).is<Work>();
typeOf([work].map(Sql.transaction)).is<Work[]>();
typeOf(Sql.transaction(work, { readOnly: true, isolation: "serializable" })).is<Work>();
typeOf(Sql.stream(select)).is<Stream<Sql.SqlError, Sql.Row, Sql.Env>>();
typeOf(Sql.stream(select, { schema })).is<Stream<Sql.SqlError | Either.DecodeError, { id: number }, Sql.Env>>();
typeOf(Sql.json({})).is<Sql.Query>();
typeOf(Sql.postgres(new pg.Pool())).is<Sql.Driver>();
typeOf(Sql.migrate([])).is<IO<Sql.SqlError, string[], Sql.Env>>();
typeOf(Sql.migrate([{ name: "a", up: select }])).is<IO<Sql.SqlError, string[], Sql.Env>>();
typeOf(Sql.migrate([] as Sql.Migration[])).is<IO<Sql.SqlError, string[], Sql.Env>>();
typeOf(Sql.migrate([{ name: "a", up: select }, { name: "b", up: work }, { name: "c", up: IO.fail(1 as const) }])).is<
  IO<Sql.SqlError | NotFound | 1, string[], Sql.Env & { name: string }>
>();
const listed: Sql.Migration[] = [{ name: "a", up: select }, { name: "b", up: Sql.execute(select) }];
Sql.migrate(listed);

// @ts-expect-error There is no such level.
Sql.transaction(work, { isolation: "snapshot" });
// @ts-expect-error A migration's text must be vouched for.
Sql.migrate([{ name: "a", up: "SELECT 1" }]);
// @ts-expect-error A string may have had values pasted in.
Sql.query("SELECT 1");
// @ts-expect-error undefined cannot be bound.
Sql.sql`SELECT ${undefined}`;
// @ts-expect-error It needs a connection.
IO.run(Sql.query(select));

typeOf(pipe(work, Sql.transaction({ readOnly: true }))).is<Work>();
typeOf(pipe(work, Sql.transaction())).is<Work>();
typeOf(Sql.transaction(work, { isolation: "serializable" })).is<Work>();
typeOf(Sql.transaction<never, number, unknown>(IO.succeed(1))).is<IO<Sql.SqlError, number, Sql.Env>>();
typeOf(Sql.transaction(work as IO<unknown, unknown>)).is<IO<unknown, unknown, Sql.Env>>();
export const generic = <E, A, R>(io: IO<E, A, R>): IO<E | Sql.SqlError, A, R & Sql.Env> => Sql.transaction(io);
export const bounded = <T extends IO<string, 1>>(io: T): IO<string | Sql.SqlError, 1, Sql.Env> => Sql.transaction(io);
// @ts-expect-error The option is misspelt.
Sql.transaction({ readonly: true });

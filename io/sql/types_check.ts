// deno-lint-ignore-file penstock/no-floating-io -- These lines are checked, and never run.
import { type Either, IO, type Option } from "@penstock/fp";
import * as Sql from "@penstock/fp/io/sql";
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

// @ts-expect-error A string may have had values pasted in.
Sql.query("SELECT 1");
// @ts-expect-error undefined cannot be bound.
Sql.sql`SELECT ${undefined}`;
// @ts-expect-error It needs a connection.
IO.run(Sql.query(select));

// The only layer that knows SQL.

import { type Either, IO, Option, pipe } from "@penstock/fp";
import * as Sql from "@penstock/fp/io/sql";
import { z } from "zod";
import { DatabaseFault, Duplicate, type Repository } from "./users.ts";

const { sql } = Sql;
const schema = z.object({ id: z.number(), name: z.string(), email: z.string(), owner: z.enum(["user", "admin"]) });

/** Brings the database up to date. Only the way to number rows differs between the two. */
export const migrate = IO.gen(function* () {
  const { db } = yield* IO.ask<Sql.Env>();
  const isSqlite = db.system === "sqlite";
  if (isSqlite) yield* Sql.execute(sql`PRAGMA journal_mode = WAL`);
  const id = isSqlite ? sql`INTEGER PRIMARY KEY AUTOINCREMENT` : sql`BIGINT PRIMARY KEY GENERATED ALWAYS AS IDENTITY`;
  return yield* Sql.migrate([{
    name: "users",
    up: sql`CREATE TABLE IF NOT EXISTS users (id ${id}, name TEXT NOT NULL, email TEXT NOT NULL UNIQUE)`,
  }, {
    name: "owners",
    up: sql`ALTER TABLE users ADD COLUMN owner TEXT NOT NULL DEFAULT 'user'`,
  }]);
});

export function sqlRepository(db: Sql.Connection): Repository {
  const first = (query: Sql.Query) => pipe(Sql.queryFirst(query, { schema }), IO.provide({ db }));
  const orFault = IO.mapError((error: Error) => new DatabaseFault(error));
  const orDuplicate = (email: string) =>
    IO.mapError((error: Sql.SqlError | Either.DecodeError) =>
      error._tag === "SqlError" && error.constraint?.kind === "Unique" ? new Duplicate(email) : new DatabaseFault(error)
    );

  return {
    find: (id) => pipe(first(sql`SELECT * FROM users WHERE id = ${id}`), orFault),
    list: ({ after, limit }) =>
      pipe(
        Sql.query(sql`SELECT * FROM users WHERE id > ${after} ORDER BY id LIMIT ${limit}`, { schema }),
        IO.provide({ db }),
        orFault,
      ),
    insert: ({ name, email, owner }) =>
      pipe(
        first(sql`INSERT INTO users (name, email, owner) VALUES (${name}, ${email}, ${owner}) RETURNING *`),
        IO.map(Option.getOrThrow),
        orDuplicate(email),
      ),
    update: ({ id, name, email }) =>
      pipe(
        first(sql`UPDATE users SET name = ${name}, email = ${email} WHERE id = ${id} RETURNING *`),
        orDuplicate(email),
      ),
    remove: (id) => pipe(first(sql`DELETE FROM users WHERE id = ${id} RETURNING *`), orFault),
  };
}

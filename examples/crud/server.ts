import { IO, pipe } from "@penstock/fp";
import * as Server from "@penstock/fp/http/server";
import * as Sql from "@penstock/fp/io/sql";
import { routes, type Tokens } from "./controller.ts";
import { migrate, sqlRepository } from "./repository.ts";

export interface Settings extends Pick<Server.ServeOptions, "port" | "onListen"> {
  /** The path of a SQLite file, or a `postgres:` URL. */
  readonly database: string;
  readonly tokens: Tokens;
  readonly log?: (event: Server.LogEvent) => void;
}

/** Serves until it is cancelled. Then it finishes its requests first, and closes the database last. */
export function usersApi({ database, tokens, log, ...listen }: Settings): IO<Sql.SqlError | Server.ListenError, never> {
  const serve = IO.fn(function* (db: Sql.Connection) {
    yield* migrate;
    const app = pipe(routes(sqlRepository(db), tokens), Server.withLogging(log), Server.withRequestId());
    return yield* Server.serve(app, { hostname: "127.0.0.1", ...listen });
  });
  if (!/^postgres(ql)?:/.test(database)) return Sql.withConnection(Sql.sqlite(database), serve);
  // Only here is pg loaded, so SQLite does without it and its permissions.
  return IO.bracket(
    IO.promise(async () => new (await import("pg")).Pool({ connectionString: database })),
    (pool) => Sql.withConnection(Sql.postgres(pool), serve),
    (pool) => pool.end(),
  );
}

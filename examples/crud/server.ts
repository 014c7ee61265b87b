import { IO, pipe } from "@penstock/fp";
import * as Server from "@penstock/fp/http/server";
import * as Sql from "@penstock/fp/io/sql";
import { routes, type Tokens } from "./controller.ts";
import { migrate, sqlRepository } from "./repository.ts";

export interface Settings extends Pick<Server.ServeOptions, "port" | "onListen"> {
  readonly database: string;
  readonly tokens: Tokens;
  readonly log?: (event: Server.LogEvent) => void;
}

/** Serves until it is cancelled. Then it finishes its requests first, and closes the database last. */
export function usersApi({ database, tokens, log, ...listen }: Settings): IO<Sql.SqlError | Server.ListenError, never> {
  return Sql.withConnection(
    Sql.sqlite(database),
    IO.fn(function* (db) {
      yield* migrate;
      const app = pipe(routes({ users: sqlRepository(db) }, tokens), Server.withLogging(log));
      return yield* Server.serve(app, { hostname: "127.0.0.1", ...listen });
    }),
  );
}

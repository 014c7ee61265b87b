// Serves the users API on loopback until Ctrl-C. PORT is 8000 and DATABASE is users.db unless they are set. With
// a postgres: URL for DATABASE it runs on PostgreSQL, which the task's permissions reach on 127.0.0.1.
//
//   USER_TOKEN=… ADMIN_TOKEN=… deno task crud
//   USER_TOKEN=… ADMIN_TOKEN=… DATABASE=$(scripts/postgres.sh start /tmp/users) deno task crud

import { Either, IO } from "@penstock/fp";
import * as Convert from "@penstock/fp/either/convert";
import { usersApi } from "./server.ts";

function token(name: string): Either<string, string> {
  const value = Deno.env.get(name) ?? "";
  return /^[!-~]+$/.test(value)
    ? Either.right(value)
    : Either.left(`Set ${name} to a secret with no spaces. It has no default`);
}

await IO.main(IO.gen(function* () {
  const tokens = yield* Either.validate({ user: token("USER_TOKEN"), admin: token("ADMIN_TOKEN") });
  if (tokens.user === tokens.admin) return yield* IO.fail("USER_TOKEN and ADMIN_TOKEN must differ");
  const port = yield* Convert.toUint(Deno.env.get("PORT"), { fallback: 8000 });
  return yield* usersApi({ tokens, port, database: Deno.env.get("DATABASE") ?? "users.db" });
}));

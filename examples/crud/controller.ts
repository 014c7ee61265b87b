// The only layer that knows HTTP.

import { IO, pipe } from "@penstock/fp";
import * as Api from "@penstock/fp/http/api";
import * as Server from "@penstock/fp/http/server";
import { users } from "./api.ts";
import { createUser, deleteUser, getUser, listUsers, updateUser } from "./service.ts";
import { type Caller, type Repository, SignedOut } from "./users.ts";

/** The token of each caller. */
export type Tokens = Readonly<Record<Caller, string>>;

export function routes(repository: Repository, tokens: Tokens): Server.App {
  const [isUser, isAdmin] = [Server.bearerToken(tokens.user), Server.bearerToken(tokens.admin)];
  function signIn(request: Request): IO<SignedOut, { caller: Caller }> {
    if (isAdmin(request)) return IO.succeed({ caller: "admin" });
    return isUser(request) ? IO.succeed({ caller: "user" }) : IO.fail(new SignedOut());
  }

  const api = Api.router(users, {
    list: ({ query }) => listUsers(query),
    create: ({ body, responseHeaders }) =>
      pipe(createUser(body), IO.tap(({ id }) => responseHeaders.set("location", `/users/${id}`))),
    get: ({ params }) => getUser(params.id),
    update: ({ params, body }) => updateUser(params.id, body),
    remove: ({ params }) => deleteUser(params.id),
  }, { env: { users: repository }, provide: signIn });

  const document = Api.openApi([users], { title: "Users", version: "1.0.0" });
  const open = Server.router({
    "GET /health": () => Response.json({ status: "ok" }),
    "GET /openapi.json": () => Response.json(document),
  });
  // No page of another origin may delete.
  return pipe(
    Server.firstOf(api, open),
    Server.withTimeout(10_000),
    Server.withCors("*", { methods: ["GET", "POST", "PUT"] }),
  );
}

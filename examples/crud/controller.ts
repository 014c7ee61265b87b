// The only layer that knows HTTP.

import { Either, flow, IO, pipe, Predicate } from "@penstock/fp";
import * as Convert from "@penstock/fp/either/convert";
import * as Server from "@penstock/fp/http/server";
import { z } from "zod";
import { createUser, deleteUser, getUser, listUsers, type Services, updateUser } from "./service.ts";
import { NotFound } from "./users.ts";

export interface Tokens {
  readonly user: string;
  readonly admin: string;
}

const NewUser = z.object({ name: z.string(), email: z.string() });
const Page = z.object({ after: z.int().min(0).default(0), limit: z.int().min(1).max(1_000).default(100) });

/** Take a tag out, and each route that can fail with it no longer compiles. */
const errors = { NotFound: 404, Invalid: 400, Duplicate: 409, DatabaseFault: 500 };

export function routes(env: Services, tokens: Tokens): Server.App {
  const isAdmin = Server.bearerToken(tokens.admin);
  const isSignedIn = Server.withAuth(Predicate.or(Server.bearerToken(tokens.user), isAdmin));

  const open = Server.withCors("*");
  const signedIn = flow(isSignedIn, Server.withTimeout(10_000), Server.withCors("*"));
  const admin = flow(Server.withAuth(isAdmin, { status: 403 }), isSignedIn, Server.withTimeout(2_000));

  return Server.router({
    "GET /health": open(() => Response.json({ status: "ok" })),
    "GET /users": signedIn(Server.handle(list, { env, errors })),
    "POST /users": signedIn(Server.handle(create, { env, errors })),
    "GET /users/:id": signedIn(Server.handle(get, { env, errors })),
    "PUT /users/:id": signedIn(Server.handle(update, { env, errors })),
    "DELETE /users/:id": admin(Server.handle(remove, { env, errors })),
  });
}

type WithId = Server.Context<{ id: string }>;

const list = IO.fn(function* (request: Request) {
  return Response.json(yield* listUsers(yield* Server.readQuery(request, { schema: Page })));
});

const create = IO.fn(function* (request: Request) {
  const user = yield* createUser(yield* Server.readJson(request, { schema: NewUser }));
  return Response.json(user, { status: 201, headers: { location: `/users/${user.id}` } });
});

const get = IO.fn(function* (_: Request, context: WithId) {
  return Response.json(yield* getUser(yield* idIn(context)));
});

const update = IO.fn(function* (request: Request, context: WithId) {
  return Response.json(yield* updateUser(yield* idIn(context), yield* Server.readJson(request, { schema: NewUser })));
});

const remove = IO.fn(function* (_: Request, context: WithId) {
  yield* deleteUser(yield* idIn(context));
  return new Response(null, { status: 204 });
});

function idIn({ params: { id } }: WithId): Either<NotFound, number> {
  return pipe(Convert.toUint(id), Either.mapLeft(() => new NotFound(id)));
}

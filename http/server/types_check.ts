import { type Either, type File, flow, Http, IO, pipe } from "@penstock/fp";
import * as Server from "@penstock/fp/http/server";
import type { Stream } from "@penstock/fp/io/stream";
import { z } from "zod";
import { type Invalid, type NotFound, typeOf } from "../../tests/_exact.ts";

declare const work: IO<NotFound | Invalid | File.FileError, Response>;
declare const needy: IO<never, Response, { name: string }>;
declare const request: Request;
declare const response: Response;
const secure = flow(Server.withAuth(() => true), Server.withTimeout(1));

const app = Server.router({
  "GET /users/:id/files/*path": (_, { params }) => {
    typeOf(params).is<{ readonly id: string; readonly path: string }>();
    return response;
  },
  "PUT /users/:id": secure(Server.handle((_, { params }) => {
    typeOf(params.id).is<string>();
    return IO.succeed(response);
  })),
  "POST /users/:id": Server.handle(
    IO.fn(function* (_, { params }) {
      typeOf(params.id).is<string>();
      return yield* work;
    }),
    { errors: { NotFound: 404, Invalid: 400 } },
  ),
  // @ts-expect-error The pattern has no such parameter.
  "GET /a/:id": (_, { params }) => new Response(params.name),
  // @ts-expect-error The handler needs a parameter that the pattern lacks.
  "GET /b": secure((_, { params }: Server.Context<{ id: string }>) => new Response(params.id)),
  // @ts-expect-error An IO needs Server.handle.
  "GET /c": () => IO.succeed(response),
});
Deno.serve(pipe(app, Server.withCors("*"), Server.withLogging(), Server.recover()));
Http.client({ transport: app });

Server.handle(() => work, {
  errors: {
    NotFound: (error) => {
      typeOf(error).is<NotFound>();
      return response;
    },
    Invalid: 400,
    FileError: 404,
  },
});
Server.handle(() => needy, { env: { name: "Ada" } });
Server.handle((request) => pipe(Server.readJson(request), IO.map(Response.json)));
// @ts-expect-error No failure is mapped.
Server.handle(() => work);
// @ts-expect-error Invalid is not mapped.
Server.handle(() => work, { errors: { NotFound: 404 } });
// @ts-expect-error There is no such tag.
Server.handle(() => work, { errors: { NotFound: 404, Invalid: 400, FileErorr: 404 } });
// @ts-expect-error Invalid has no response.
Server.handle(() => work, { errors: { NotFound: 404, Invalid: undefined } });
// @ts-expect-error A failure needs a tag.
Server.handle(() => IO.tryPromise(() => fetch("")));
// @ts-expect-error The environment is missing.
Server.handle(() => needy);
// @ts-expect-error The result is not a Response.
Server.handle(() => IO.succeed({ id: 1 }));
// @ts-expect-error A spread loses the context's getters.
secure((request, context) => app(request, { ...context }));

const schema = z.object({ id: z.number() });
typeOf(Server.readJson(request, { schema })).is<IO<Either.DecodeError | Either.TooLargeError, { id: number }>>();
typeOf(Server.readQuery(request)).is<IO<Either.DecodeError, Record<string, string | string[]>>>();

declare const news: Stream<Error, { data: string }, { db: string }>;
Server.router({ "GET /:topic": (_, context) => Server.events(news, context, { env: { db: "" } }) });
// @ts-expect-error The stream needs its environment.
Server.router({ "GET /": (_, context) => Server.events(news, context) });

declare const signIn: (request: Request) => IO<Invalid, { name: string }, { db: string }>;
Server.handle(() => needy, { provide: signIn, env: { db: "" }, errors: { Invalid: 401 } });
Server.handle(() => needy, { provide: (request) => IO.succeed({ name: request.url }) });
Server.router({ "GET /:name": Server.handle(() => needy, { provide: (_, { params }) => IO.succeed(params) }) });
declare const stored: IO<File.FileError, Response, { name: string }>;
Server.handle(() => stored, { provide: (request) => signIn(request), env: { db: "" }, errors: { Invalid: 401 } });
// @ts-expect-error The failure of provide is not mapped.
Server.handle(() => needy, { provide: signIn, env: { db: "" } });
// @ts-expect-error Its need is not met.
Server.handle(() => needy, { provide: signIn, errors: { Invalid: 401 } });
// @ts-expect-error It gives something else.
Server.handle(() => needy, { provide: () => IO.succeed({ user: "" }) });
// @ts-expect-error It gives another type.
Server.handle(() => needy, { provide: () => IO.succeed({ name: 1 }) });

// Wrappers may be generic.
export const route = <E extends NotFound | Invalid | File.FileError, P>(
  fn: (request: Request, context: Server.Context<P>) => IO<E, Response, { name: string }>,
) => Server.handle(fn, { provide: signIn, env: { db: "" }, errors: { NotFound: 404, Invalid: 400 } });
export const passing = <E extends { _tag: string }, R>(
  fn: () => IO<E, Response, R>,
  options: Server.HandleOptions<E, R>,
) => Server.handle(fn, options);
export const lacking = <E extends NotFound | Invalid>(fn: () => IO<E, Response>) =>
  // @ts-expect-error Invalid is not mapped.
  Server.handle(fn, { errors: { NotFound: 404 } });

import { type File, Http, IO, pipe } from "@penstock/fp";
import * as Api from "@penstock/fp/http/api";
import * as Server from "@penstock/fp/http/server";
import { z } from "zod";
import { type Busy, type NotFound, typeOf } from "../../tests/_exact.ts";

const Note = z.object({ id: z.int(), state: z.enum(["open", "done"]), size: z.string().transform(Number) });
const notes = Api.define({
  get: {
    route: "GET /notes/:id",
    params: z.object({ id: z.int() }),
    output: Note,
    errors: { Busy: 503, NotFound: 404 },
  },
  make: {
    route: "POST /notes",
    query: z.object({ draft: z.boolean().default(false) }),
    body: Note,
    errors: { Busy: 503, Taken: { status: 409, schema: z.object({ by: z.string() }) } },
  },
});
const files = Api.define({
  read: { route: "GET /files/:owner/*path", output: z.string() },
  ping: { route: "GET /ping" },
});

declare const find: (id: number) => IO<NotFound | File.FileError, z.input<typeof Note>, { db: string; user: string }>;
declare const signIn: (request: Request) => IO<Busy, { user: string }, { db: string }>;
const options = { env: { db: "" }, provide: signIn };
const get = () => find(1);
const make = () => IO.succeed(undefined);

// A handler needs no annotation, as an arrow or with IO.fn.
const app = Api.router(notes, {
  get: ({ params }) => {
    typeOf(params).is<{ id: number }>();
    return find(params.id);
  },
  make: IO.fn(function* ({ query, body }) {
    typeOf([query.draft, body.size] as const).is<readonly [boolean, number]>();
    const { user } = yield* IO.ask<{ user: string }>();
    if (query.draft) return yield* IO.fail({ _tag: "Taken" as const, by: user });
  }),
}, options);
Api.router(notes, { get: () => IO.succeed({ id: 1, state: "open", size: "1" }), make });
Api.router(notes, {
  get: IO.fn(function* ({ params: { id } }) {
    return { id, state: "open", size: (yield* IO.ask<{ user: string }>()).user };
  }),
  make,
}, { provide: (request) => IO.succeed({ user: request.url }) });
Api.router(notes, { get, make }, { env: { db: "" }, provide: (request) => signIn(request) });
Server.firstOf(app, Api.router(files, { read: ({ params }) => IO.succeed(params.owner + params.path), ping: make }));
export const apart: Api.Handlers<typeof notes, { db: string; user: string }> = {
  get: ({ params }) => find(params.id),
  make,
};

// @ts-expect-error A handler is missing.
Api.router(notes, { get }, options);
// @ts-expect-error The output is wrong: a handler gives the schema's input.
Api.router(notes, { get: () => IO.succeed({ id: 1, state: "open", size: 1 }), make });
// @ts-expect-error make does not declare NotFound.
Api.router(notes, { get, make: get }, options);
// @ts-expect-error The failure lacks its declared field.
Api.router(notes, { get, make: () => IO.fail({ _tag: "Taken" as const }) }, options);
// @ts-expect-error A failure needs a tag.
Api.router(notes, { get, make: () => IO.tryCatch(() => 1) }, options);
// @ts-expect-error Nothing provides the user.
Api.router(notes, { get, make }, { env: { db: "" } });
// @ts-expect-error Nothing meets the need of provide.
Api.router(notes, { get: () => IO.never, make }, { provide: signIn });
// @ts-expect-error The endpoints do not declare the failure of provide.
Api.router(files, { read: () => IO.never, ping: make }, options);
// @ts-expect-error What is provided is not what is needed.
Api.router(notes, { get, make }, { env: { db: "" }, provide: (request) => IO.succeed({ name: request.url }) });
// @ts-expect-error There is no such option.
Api.router(notes, { get, make }, { ...options, errors: {} });
// @ts-expect-error A route needs a method.
Api.define({ a: { route: "/a" } });
// @ts-expect-error A problem has a status of its own.
Api.define({ a: { route: "GET /a", errors: { Late: { status: 409, schema: z.object({ status: z.string() }) } } } });

const client = Api.client({ ...notes, ...files }, Http.client());
typeOf(client.get({ params: { id: 1 } })).is<
  IO<Http.HttpError | Api.Failure<"Busy"> | Api.Failure<"NotFound">, z.output<typeof Note>>
>();
typeOf(client.ping()).is<IO<Http.HttpError, void>>();
await pipe(
  client.make({ body: { id: 1, state: "open", size: "1" } }),
  IO.catchTag("Taken", ({ by, status }) => IO.succeed(typeOf([by, status] as const).is<readonly [string, number]>())),
);
// @ts-expect-error The parameters are missing.
client.get();
// @ts-expect-error So is one here.
client.read({ params: { owner: "" } });
// @ts-expect-error The endpoint has no query.
client.ping({ query: { a: 1 } });
// @ts-expect-error Nor has it this failure.
await pipe(client.ping(), IO.catchTag("NotFound", make));

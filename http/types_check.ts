import { type Either, File, Http, IO, pipe } from "@penstock/fp";
import type { Stream } from "@penstock/fp/io/stream";
import { z } from "zod";
import { typeOf } from "../tests/_exact.ts";

const User = z.object({ name: z.string() });

const saveUser = IO.fn(function* (id: number) {
  const user = yield* pipe(Http.get(`/users/${id}`), Http.readJson({ schema: User }));
  yield* File.writeJson(`users/${id}.json`, user);
  return user.name;
});
typeOf(await IO.forEach([1, 2, 3], saveUser, { concurrency: 2 })).is<
  Either<Http.HttpError | File.FileError, string[]>
>();

typeOf(pipe(Http.get("/"), Http.readJson())).is<IO<Http.HttpError, unknown>>();
typeOf(pipe(Http.get("/"), Http.send()))
  .is<IO<Http.RequestError | Http.NetworkError | IO.TimeoutError | Either.TooLargeError, Response>>();
typeOf(pipe(Http.get("/"), Http.readText(), IO.catchTag("StatusError", (error) => IO.succeed(error.status))))
  .is<IO<Exclude<Http.HttpError, Http.StatusError>, string | number>>();

[1].map(Http.jsonBody);
Http.client({ transport: fetch, retry: { while: (error) => error._tag === "NetworkError" } });
// @ts-expect-error A query holds no objects.
Http.query({ filter: { age: 1 } });

interface Filter {
  name: string;
  ids?: number[];
}
declare const filter: Filter;
Http.query(filter);
Http.formBody(filter);
// @ts-expect-error A header has one value.
Http.headers(filter);
// @ts-expect-error A query holds no objects.
Http.query({ filter });

typeOf(pipe(Http.get("/"), Http.readPages({ schema: User }))).is<Stream<Http.HttpError, Http.Page<{ name: string }>>>();
typeOf(pipe(Http.get("/"), Http.readPages())).is<Stream<Http.HttpError, Http.Page<unknown>>>();
typeOf(pipe(Http.get("/"), Http.readEvents())).is<Stream<Http.HttpError, Http.ReceivedEvent>>();

Http.client({
  baseUrl: "/",
  auth: File.readText("token"),
  limit: (io) => IO.semaphore(1)(IO.rateLimit({ count: 1, per: 1 })(io)),
});
// @ts-expect-error An auth has no environment.
Http.client({ auth: pipe(IO.ask<{ token: string }>(), IO.map(({ token }) => token)) });
// @ts-expect-error A limit adds no failure.
Http.client({ limit: IO.timeout(1) });

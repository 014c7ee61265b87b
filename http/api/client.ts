import { quote } from "../../either/_message/mod.ts";
import { type Either, getOrElse, left, right, TaggedError, tryCatch } from "../../either/mod.ts";
import { pipe } from "../../function/mod.ts";
import { validate } from "../../io/_kit/mod.ts";
import * as IO from "../../io/mod.ts";
import { refuse } from "../_request/mod.ts";
import * as Http from "../mod.ts";
import type { ParamsOf } from "../server/mod.ts";
import { textOf, writeQuery } from "./_query.ts";
import { withDates } from "./_dates.ts";
import { type DeclaredError, errorsOf, PARAMETER } from "./_parts.ts";
import type { Definition, Endpoint, ErrorsOf, TypeAt } from "./endpoint.ts";

/** A failure that an endpoint declares, as its client gets it. A 5xx has a message of the client's own. */
export type Failure<Tag, Fields = unknown> = TaggedError & { readonly _tag: Tag; readonly status: number } & Fields;

/** @internal */
export type FailuresOf<Errors> = {
  [Tag in keyof Errors]: Failure<Tag, TypeAt<Errors[Tag], "schema", "output", unknown>>;
}[keyof Errors];

/**
 * One part of a call's input. It may be left out if all that is in it may.
 *
 * @internal
 */
export type Part<Key extends string, Value> = Record<never, never> extends Value ? { readonly [K in Key]?: Value }
  : { readonly [K in Key]: Value };

/** @internal */
export type CallOf<Input, E, A> = Record<never, never> extends Input ? (input?: Input) => IO.IO<E, A>
  : (input: Input) => IO.IO<E, A>;

/** A function for each endpoint of an API. */
export type Client<T extends Definition> = {
  readonly [Name in keyof T]: CallOf<
    & Part<"params", TypeAt<T[Name], "params", "input", ParamsOf<T[Name]["route"]>>>
    & Part<"query", TypeAt<T[Name], "query", "input", undefined | Record<string, never>>>
    & (T[Name] extends { readonly body: unknown } ? { readonly body: TypeAt<T[Name], "body", "input", never> }
      : unknown),
    Http.HttpError | FailuresOf<ErrorsOf<T[Name]>>,
    TypeAt<T[Name], "output", "output", void>
  >;
};

interface Input {
  readonly params?: Readonly<Record<string, unknown>>;
  readonly query?: object;
  readonly body?: unknown;
}

class DeclaredFailure extends TaggedError {
  constructor(readonly _tag: string, message: string, readonly status: number) {
    super(message);
  }
}

/**
 * Makes a function for each endpoint, which gives an IO of its output. `http` has the `baseUrl`, the credentials, the
 * timeout and the retries.
 *
 * A declared failure comes back as an Error with its `_tag`, `message`, `status` and declared fields. Any other response
 * outside 2xx, such as a proxy's, is a `StatusError`. A parameter that cannot be one segment of the path, which is `""`,
 * `"."` or `".."`, is a `RequestError`.
 *
 * @example
 * ```ts
 * import { Either, Http, IO, pipe } from "@penstock/fp";
 * import * as Api from "@penstock/fp/http/api";
 * import { assertEquals } from "@std/assert";
 * import { z } from "zod";
 *
 * const notes = Api.define({
 *   get: { route: "GET /notes/:id", params: z.object({ id: z.int() }), output: z.string(), errors: { NotFound: 404 } },
 * });
 * const app = Api.router(notes, { get: () => IO.fail({ _tag: "NotFound" as const }) });
 * const client = Api.client(notes, Http.client({ baseUrl: "http://localhost", transport: app }));
 *
 * const note = pipe(client.get({ params: { id: 7 } }), IO.catchTag("NotFound", ({ status }) => IO.succeed(status)));
 * assertEquals(await note, Either.right(404));
 * ```
 */
export function client<T extends Definition>(api: T, http: Http.Client): Client<T> {
  const calls = Object.entries(api).map(([name, endpoint]) => {
    const read: Http.Reader<unknown> = endpoint.output
      ? Http.readJson({ client: http, schema: withDates(endpoint.output) })
      : (request) => pipe(request, Http.readBytes({ client: http }), IO.map(() => undefined));
    const errors = errorsOf(endpoint).map((each) => ({ ...each, schema: each.schema && withDates(each.schema) }));
    const call = (input?: Input) =>
      pipe(
        IO.fromEither(requestFor(endpoint, input ?? {})),
        IO.flatMap(read),
        IO.catchTag("StatusError", (error) => pipe(declaredFailure(errors, error), IO.flatMap(IO.fail))),
      );
    return [name, call];
  });
  return Object.fromEntries(calls);
}

function requestFor(
  endpoint: Endpoint,
  { params = {}, query = {}, body }: Input,
): Either<Http.RequestError, Http.HttpRequest> {
  const [method = "", pattern = ""] = endpoint.route.split(" ");
  let fault: string | undefined;
  const path = pattern.replace(PARAMETER, (_, mark: string, name: string) => {
    const text = textOf(params[name]) ?? "";
    const segments = mark === "*" ? text.split("/") : [text];
    const isEmpty = text === "" && mark === ":";
    if (isEmpty || segments.some((segment) => segment === "." || segment === "..")) {
      fault = `its parameter ${quote(name)} must be text or a number, and not "", "." or ".."`;
    }
    return segments.map(encodeURIComponent).join("/");
  });
  const written = writeQuery(query);
  if (typeof written === "string") {
    fault = `its query's ${quote(written)} must be text, a number, a boolean, a valid Date or a list of those`;
  }
  if (fault) return left(refuse({ method, url: pattern }, fault));

  const request = pipe(Http.request(method, path), Http.query(written as URLSearchParams));
  return right(endpoint.body ? pipe(request, Http.jsonBody(body)) : request);
}

/** Gives the failure that a response stands for, which is the `StatusError` itself unless it is a declared one. */
function declaredFailure(errors: readonly DeclaredError[], error: Http.StatusError): IO.IO<never, Error> {
  const problem = pipe(tryCatch(() => JSON.parse(error.body)), getOrElse(() => undefined));
  const { title: _title, status: _status, tag, detail, ...fields } = Object(problem);
  const declared = errors.find((each) => each.tag === tag && each.status === error.status);
  if (!declared) return IO.succeed(error);
  const failure = new DeclaredFailure(tag, typeof detail === "string" ? detail : error.message, error.status);
  if (!declared.schema) return IO.succeed(failure);
  return pipe(
    validate(fields, declared.schema, () => ""),
    IO.map((checked) => Object.assign(failure, checked)),
    IO.catchAll(() => IO.succeed(error)),
  );
}

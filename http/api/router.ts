import { declaredFields, FROM_TEXT, isAboutOwnData } from "../../either/_decode/mod.ts";
import { quote } from "../../either/_message/mod.ts";
import { DecodeError, type StandardSchema, type TooLargeError } from "../../either/mod.ts";
import { pipe } from "../../function/mod.ts";
import { validate } from "../../io/_kit/mod.ts";
import * as IO from "../../io/mod.ts";
import type { TagOf } from "../../option/_shape/mod.ts";
import type { OwnTag } from "../_wire/mod.ts";
import * as Server from "../server/mod.ts";
import { hasListMark, withMarkedLists } from "./_query.ts";
import { trimmer } from "./_trim.ts";
import { withDates } from "./_dates.ts";
import { errorsOf, parameterNamesOf, statusOf } from "./_parts.ts";
import type { Definition, Endpoint, ErrorsOf, TypeAt } from "./endpoint.ts";

/**
 * What a handler is given.
 *
 * @internal
 */
export interface Input<Params, Query, Body> {
  readonly params: Params;
  readonly query: Query;
  readonly body: Body;
  readonly request: Request;
  readonly context: Server.Context<unknown>;
  /** Headers to add to a success, such as `Location`. */
  readonly responseHeaders: Headers;
}

/**
 * The failures that an endpoint may have.
 *
 * @internal
 */
export type DeclaredInErrors<Errors> =
  | { [Tag in keyof Errors]: { readonly _tag: Tag } & TypeAt<Errors[Tag], "schema", "input", unknown> }[keyof Errors]
  | { readonly _tag: Exclude<OwnTag, keyof Errors> };

/**
 * An IO. It has the endpoint's name only so that a compile error shows it.
 *
 * @internal
 */
export interface ResultOf<_Name, E, A, R> extends IO.IO<E, A, R> {}

/** A function for each endpoint of an API, which may need an `R`. */
export type Handlers<T extends Definition, R = unknown> = {
  readonly [Name in keyof T]: (
    input: Input<
      TypeAt<T[Name], "params", "output", Server.ParamsOf<T[Name]["route"]>>,
      TypeAt<T[Name], "query", "output", undefined>,
      TypeAt<T[Name], "body", "output", undefined>
    >,
  ) => ResultOf<Name, DeclaredInErrors<ErrorsOf<T[Name]>>, TypeAt<T[Name], "output", "input", unknown>, R>;
};

/**
 * A sentence for each failure of `provide` that some endpoint does not declare.
 *
 * @internal
 */
export type Undeclared<T, E> = {
  [Name in keyof T & string]: `${Name} must declare ${TagOf<Exclude<E, DeclaredInErrors<ErrorsOf<T[Name]>>>>}`;
}[keyof T & string];

/** The options of {@link router}, which are as those of `Server.handle`. */
export interface RouterOptions<Env, E, Provided> extends Server.RecoverOptions {
  /** What the handlers and `provide` need. */
  readonly env?: Env;
  /** Runs first, before the input is checked. Its value joins `env`, and each endpoint must declare its failures. */
  readonly provide?: (request: Request, context: Server.Context<unknown>) => IO.IO<E, Provided, NoInfer<Env>>;
}

/**
 * Makes a plain handler that serves an API. A missing handler, a wrong output, a failure that is not declared and a need
 * that nothing provides do not compile. The library's own failures keep their default responses.
 *
 * Bad input is a 400 with all its issues, and a bad output a 500. A declared failure is `application/problem+json` with
 * its `tag`, its declared fields and, below 500, its message as `detail`.
 *
 * What a schema leaves out of an output or a failure is not sent, at any depth. The rest is sent as the handler gave it,
 * and is transformed by the client. So a transform or a fallback hides nothing, and one that uses a key which it drops is a 500.
 *
 * @example
 * ```ts
 * import { IO } from "@penstock/fp";
 * import * as Api from "@penstock/fp/http/api";
 * import { assertEquals } from "@std/assert";
 * import { z } from "zod";
 *
 * const notes = Api.define({
 *   get: { route: "GET /notes/:id", params: z.object({ id: z.int() }), output: z.string(), errors: { NotFound: 404 } },
 * });
 * const app = Api.router(notes, { get: () => IO.fail({ _tag: "NotFound" as const, message: "It is gone" }) });
 *
 * const response = await app(new Request("http://localhost/notes/7"));
 * assertEquals(await response.json(), { title: "Not Found", status: 404, tag: "NotFound", detail: "It is gone" });
 * ```
 */
export function router<
  T extends Definition,
  Env = unknown,
  E extends { readonly _tag: string } = never,
  // The compiler first tries a call without the functions that it has to type, and `provide` may be one of those.
  Keys extends keyof RouterOptions<never, never, never> = never,
  Provided = "provide" extends Keys ? never : unknown,
>(
  api: T,
  handlers: NoInfer<Handlers<T, Env & Provided>>,
  options:
    & RouterOptions<Env, E, Provided>
    & { readonly [Key in Keys]?: unknown }
    & NoInfer<{ readonly provide?: (...args: never) => Record<Undeclared<T, E>, never> }> = {},
): Server.App {
  const routes: Record<string, Server.App> = {};
  for (const [name, endpoint] of Object.entries<Endpoint>(api)) {
    const refusal = (why: string) => new TypeError(`Cannot serve the endpoint ${quote(name)}: ${why}`);
    const handler = (handlers as Record<string, unknown>)[name];
    const stray = strayParameter(endpoint);
    if (typeof handler !== "function") throw refusal("it has no handler");
    if (endpoint.route in routes) throw refusal("another has its route");
    if (stray) throw refusal(`its params have ${quote(stray)}, which its route lacks`);
    const errors = failureResponses(name, endpoint);
    routes[endpoint.route] = Server.handle(serving(name, endpoint, handler.bind(handlers)), {
      ...options as object,
      errors,
    });
  }
  return Server.router(routes);
}

/** A parameter that the schema requires, and that no request can have. */
function strayParameter(endpoint: Endpoint): string | undefined {
  const names = parameterNamesOf(endpoint);
  return endpoint.params &&
    [...declaredFields(endpoint.params)].find(([name, { isRequired }]) => isRequired && !names.includes(name))?.[0];
}

interface Reader {
  readonly part: "params" | "query" | "body";
  readonly read: (input: HandlerInput) => IO.IO<DecodeError | TooLargeError, unknown>;
}

class HandlerInput implements Input<unknown, unknown, unknown> {
  params: unknown;
  query: unknown;
  body: unknown;
  #headers: Headers | undefined;

  constructor(readonly request: Request, readonly context: Server.Context<unknown>) {
    this.params = context.params;
  }

  /** They are made only when they are asked for, since a response with headers of its own costs more. */
  get responseHeaders(): Headers {
    return this.#headers ??= new Headers();
  }

  static headersOf(input: HandlerInput): Headers | undefined {
    return input.#headers;
  }
}

function serving(
  name: string,
  endpoint: Endpoint,
  handler: (input: HandlerInput) => IO.IO<never, unknown>,
): (request: Request, context: Server.Context<unknown>) => IO.IO<DecodeError | TooLargeError, Response> {
  const readers = readersOf(endpoint);
  const status = statusOf(endpoint);
  const action = () => ({ own: `Cannot send the output of ${quote(name)}` });
  const toSend = endpoint.output && trimmer(endpoint.output, action);

  return IO.fn(function* (request: Request, context: Server.Context<unknown>) {
    const input = new HandlerInput(request, context);
    const refusals: DecodeError[] = [];
    for (const { part, read } of readers) {
      const result = yield* IO.either(read(input));
      if (result._tag === "Right") input[part] = result.right;
      else if (result.left._tag === "DecodeError") refusals.push(result.left);
      else return yield* result;
    }
    if (refusals.length > 0) return yield* IO.fail(joined(refusals));

    const output = yield* handler(input);
    const headers = HandlerInput.headersOf(input);
    // Deno has a quicker way for a response with no options.
    const init = status === 200 && !headers ? undefined : { status, headers };
    return toSend ? Response.json(yield* toSend(output), init) : new Response(null, init);
  });
}

function readersOf({ params, query, body }: Endpoint): Reader[] {
  const readers: Reader[] = [];
  const action = () => "Cannot read the request's path";
  const json = { schema: body && withDates(body) };
  if (params) readers.push({ part: "params", read: (input) => validate(input.params, params, action, FROM_TEXT) });
  if (query) readers.push({ part: "query", read: ({ request }) => readQuery(request, query) });
  if (body) readers.push({ part: "body", read: ({ request }) => Server.readJson(request, json) });
  return readers;
}

/** Works as `Server.readQuery`, and also knows the mark of a list: see `_query.ts`. */
function readQuery(request: Request, schema: StandardSchema<unknown>): IO.IO<DecodeError, unknown> {
  if (!hasListMark(request.url)) return Server.readQuery(request, { schema });
  const check = (fields: object) => validate(fields, schema, () => "Cannot read the request's query", FROM_TEXT);
  return pipe(Server.readQuery(request), IO.map(withMarkedLists), IO.flatMap(check));
}

function joined(refusals: DecodeError[]): DecodeError {
  if (refusals.length === 1) return refusals[0]!;
  const message = refusals.map(({ message }) => message).join(". ");
  return new DecodeError(message, { issues: refusals.flatMap(({ issues }) => issues) });
}

function failureResponses(name: string, endpoint: Endpoint): Record<string, (error: Error) => Promise<Response>> {
  return Object.fromEntries(
    errorsOf(endpoint).map(({ tag, status, schema }) => {
      const toSend = schema && trimmer(schema, () => ({ own: `Cannot send the failure ${tag} of ${quote(name)}` }));
      return [tag, async (error: Error) => {
        if (status < 500 && isAboutOwnData(error)) return Server.problem(500);
        const { _tag, ...own } = error as Error & { _tag: string };
        const fields = toSend && await IO.runOrThrow(toSend(own)) as object;
        const detail = status < 500 && error.message || undefined;
        return Server.problem(status, { ...fields, tag, detail, headers: undefined });
      }];
    }),
  );
}

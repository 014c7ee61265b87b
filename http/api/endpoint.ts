import type { StandardSchema } from "../../either/mod.ts";

/**
 * A Standard Schema that takes an `Input`.
 *
 * @internal
 */
export type SchemaOf<Input> = StandardSchema<unknown> & {
  readonly "~standard": { readonly types?: { readonly input: Input } | undefined };
};

/** One endpoint. A sender gives the input of a schema, and a receiver gets its output. */
export interface Endpoint {
  /** A method and a pattern of `Server.router`, as in `"GET /notes/:id"`. */
  readonly route: `${Uppercase<string>} /${string}`;
  /** Checks the route's parameters, which are converted as a query is. Without it they are text. */
  readonly params?: SchemaOf<unknown>;
  /** Checks the query, as `Server.readQuery` does. */
  readonly query?: SchemaOf<unknown>;
  /** Checks the request's JSON body, of up to 1 MiB. */
  readonly body?: SchemaOf<unknown>;
  /** Checks the response's JSON body. What it leaves out is not sent. Without it there is no body. */
  readonly output?: SchemaOf<unknown>;
  /** The status of a success. The default is 200, or 204 with no `output`. */
  readonly status?: number;
  /**
   * The status for each tag of a failure. A `schema` names the fields that go to the client with it. They stand beside
   * the problem's `title`, `status`, `detail` and `tag`, so they need other names than those and `headers`.
   */
  readonly errors?: {
    readonly [tag: string]: number | {
      readonly status: number;
      readonly schema?: SchemaOf<object & { [Name in "title" | "status" | "detail" | "tag" | "headers"]?: never }>;
    };
  };
  /** A line for the OpenAPI document. */
  readonly summary?: string;
}

/** The endpoints of an API, by their names. */
export type Definition = Readonly<Record<string, Endpoint>>;

/**
 * The input or the output of the schema that `Holder` has under `Key`, or else `Otherwise`.
 *
 * @internal
 */
export type TypeAt<Holder, Key extends string, Side extends "input" | "output", Otherwise> = Holder extends
  { readonly [K in Key]: infer S extends SchemaOf<unknown> } ? NonNullable<S["~standard"]["types"]>[Side]
  : Otherwise;

/** @internal */
export type ErrorsOf<T> = T extends { readonly errors: infer Errors } ? Errors : unknown;

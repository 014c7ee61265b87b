import { pipe } from "../../function/mod.ts";
import type { Fitting, Without } from "../../io/_kit/mod.ts";
import { start } from "../../io/_runtime/mod.ts";
import * as IO from "../../io/mod.ts";
import type { TagOf, WithTag } from "../../option/_shape/mod.ts";
import type { OwnTag } from "../_wire/mod.ts";
import { challenged, checked, report, then, unlessUpgraded } from "./_answer.ts";
import { type Answer, app, type Call } from "./_call.ts";
import { defaultResponse, responseWith } from "./_defaults.ts";
import type { App, Context } from "./handler.ts";
import { problem } from "./problem.ts";
import type { RecoverOptions } from "./recover.ts";

/** What a failure becomes: a function's response, or a status. With a 4xx the client is told the error's message. */
export type ErrorResponse<E> = number | ((error: E, request: Request) => Response | Promise<Response>);

/**
 * `T`. While `E` is generic, the compiler does not call a tag in it unknown.
 *
 * @internal
 */
export type OnceKnown<E, T> = [E] extends [never] ? T : T;

/**
 * The options of {@link handle} for an IO that fails with an `E` and needs an `R`. `errors` is required if `E` has a tag
 * that is not the library's own, and `env` if there is an `R`. `onError` hears of each failure that became a 5xx.
 */
export type HandleOptions<E, R> =
  & RecoverOptions
  & { readonly errors?: OnceKnown<E, object & { readonly [Tag in TagOf<E>]?: ErrorResponse<WithTag<E, Tag>> }> }
  // Each union has a branch with no condition, which the compiler can check even where `E` or `R` is generic.
  & (
    | { readonly errors: OnceKnown<E, { readonly [Tag in Exclude<TagOf<E>, OwnTag>]: NonNullable<unknown> }> }
    | ([Exclude<TagOf<E>, OwnTag>] extends [never] ? unknown : never)
  )
  & ({ readonly env: R } | (unknown extends R ? { readonly env?: object } : never));

/**
 * The options of {@link handle} with a `provide` that gives a `G`.
 *
 * @internal
 */
export type ProvidingOptions<E, R, G, P> =
  & NoInfer<HandleOptions<E | IO.FailureOf<G>, Without<R, IO.SuccessOf<G>> & IO.EnvOf<G>>>
  & {
    /** Runs first, for each request. Its value joins `env`, its failures need `errors`, and `env` meets its needs. */
    readonly provide: (request: Request, context: Context<P>) => G & NoInfer<Fitting<R, IO.SuccessOf<G>>>;
  };

/** @internal */
export type HandleArguments<E, R, G, P> =
  | [options: (HandleOptions<E, R> & { readonly provide?: undefined }) | ProvidingOptions<E, R, G, P>]
  // An `R` of `never` means that the function itself was refused, which is then the error to show.
  | ([R] extends [never] ? [options?: unknown]
    : [Exclude<TagOf<E>, OwnTag>, unknown] extends [never, R] ? [options?: undefined]
    : never);

interface Options extends RecoverOptions {
  readonly errors?: Readonly<Record<string, ErrorResponse<unknown> | undefined>>;
  readonly env?: object;
  readonly provide?: (request: Request, context: Call) => IO.IO<unknown, object | void>;
}

/**
 * Makes a handler from a function that returns an IO of a Response. Each failure needs a `_tag`, and each tag a response
 * in `errors`, or it does not compile. The library's own tags have defaults. A defect is thrown on, to `recover`.
 *
 * `provide` is how a handler, and all that it calls, gets the current user: its value joins `env` for that request.
 *
 * A 4xx lists up to 1,000 of the failure's `issues`. A 401 gets `WWW-Authenticate`: the `challenge` of the `withAuth`
 * around it, or else `Bearer`.
 *
 * @example
 * ```ts
 * import { IO, TaggedError } from "@penstock/fp";
 * import * as Server from "@penstock/fp/http/server";
 * import { assertEquals } from "@std/assert";
 *
 * class NoSuchUser extends TaggedError {
 *   readonly _tag = "NoSuchUser";
 * }
 * const app = Server.handle(() => IO.fail(new NoSuchUser("There is no user 7")), { errors: { NoSuchUser: 404 } });
 * const response = await app(new Request("http://localhost/"));
 * assertEquals(await response.json(), { title: "Not Found", status: 404, detail: "There is no user 7" });
 * ```
 */
export function handle<
  T extends IO.IO<{ readonly _tag: string }, Response, never> = IO.IO<never, Response>,
  P = unknown,
  // The compiler first tries a call without an inline `provide`, so the default must be one that fits.
  G extends IO.IO<{ readonly _tag: string }, object | void, never> = IO.IO<never, IO.EnvOf<T> & object>,
>(
  fn: (request: Request, context: Context<P>) => T,
  ...options: HandleArguments<IO.FailureOf<T>, IO.EnvOf<T>, G, P>
): App<P> {
  return handler(fn, (options[0] ?? {}) as Options);
}

function handler(fn: (request: Request, context: Call) => IO.AnyIO, options: Options): App {
  for (const response of Object.values(options.errors ?? {})) if (typeof response === "number") problem(response);

  function workFor(request: Request, call: Call): IO.AnyIO {
    const work = IO.suspend(() => fn(request, call)) as IO.IO<unknown, unknown>;
    if (!options.provide) return work;
    return pipe(IO.suspend(() => options.provide!(request, call)), IO.flatMap((more) => IO.provide(more ?? {})(work)));
  }

  return app((request, call) => {
    const { scope } = call;
    const onError = call.state.onError = options.onError ?? call.state.onError;
    if (scope.cancelled) return problem(503);
    // Work that never waits costs no promise and no AbortSignal.
    let exit: IO.Outcome<unknown, unknown> | undefined;
    let onEnd: (() => void) | undefined;
    const onSuppressed = onError && ((error: unknown) => report(error, onError, call));
    const run = start(
      workFor(request, call),
      { env: options.env, onSuppressed, deadline: scope.deadline },
      (outcome) => {
        exit = outcome;
        onEnd?.();
      },
    );
    if (exit) return respond(exit, call, options.errors, onError);

    const cancel = (reason: unknown) => {
      run.cancel(reason);
      return answer;
    };
    const answer: Promise<Response> = new Promise((resolve) =>
      onEnd = () => {
        scope.unwatch(cancel);
        const outcome = exit!;
        if (outcome._tag === "Success" && outcome.value instanceof Response) resolve(outcome.value);
        else resolve(Promise.resolve().then(() => respond(outcome, call, options.errors, onError)));
      }
    );
    scope.watch(cancel);
    return answer;
  });
}

function respond(
  outcome: IO.Outcome<unknown, unknown>,
  call: Call,
  errors: Options["errors"] = {},
  onError: Options["onError"],
): Answer {
  if (outcome._tag === "Success") return checked(outcome.value);
  // Whoever cancelled it answers in its place.
  if (outcome._tag === "Cancelled") return problem(503);
  if (outcome._tag === "Defect") throw outcome.thrown;

  const error = Object(outcome.error) as Error & { _tag: string };
  const mapped = Object.hasOwn(errors, error._tag) ? errors[error._tag] : undefined;
  const answer = typeof mapped === "function"
    ? mapped(error, call.state.request)
    : mapped === undefined
    ? defaultResponse(error)
    : responseWith(mapped, error, call.state.challenge);
  if (!answer) {
    throw new TypeError("Cannot answer the request: no response is mapped to its failure", { cause: outcome.error });
  }
  return then(answer, (response) => {
    if (checked(response).status >= 500) report(error, onError, call);
    return unlessUpgraded(call, challenged(response, call));
  });
}

import { attempt, checked, inPlace, report, then, unlessUpgraded } from "./_answer.ts";
import { around } from "./_call.ts";
import type { Middleware } from "./handler.ts";
import { problem } from "./problem.ts";

/** Where the errors go that a client is not told of. */
export interface RecoverOptions {
  /** Receives each of them. The default is that of the `recover` or `serve` around it, or else `console.error`. */
  readonly onError?: ((error: unknown) => unknown) | undefined;
}

/**
 * Turns a throw or a rejection into a 500 that tells the client nothing of it.
 *
 * A WebSocket's 101 passes every middleware untouched. If a handler throws or times out after its upgrade, only that
 * socket fails. Without `recover`, Deno would close the whole listener.
 *
 * @example
 * ```ts
 * import { pipe } from "@penstock/fp";
 * import * as Server from "@penstock/fp/http/server";
 * import { assertEquals } from "@std/assert";
 *
 * const errors: unknown[] = [];
 * const app = pipe(() => Promise.reject("bug"), Server.recover({ onError: (error) => errors.push(error) }));
 * assertEquals([(await app(new Request("http://localhost/"))).status, errors], [500, ["bug"]]);
 * ```
 */
export function recover(options: RecoverOptions = {}): Middleware {
  return (handler) =>
    around(handler, (request, call) => {
      const onError = call.state.onError = options.onError ?? call.state.onError;
      function answerInPlace(thrown: unknown): Response {
        report(thrown, onError, call);
        return inPlace(call, problem(500));
      }
      const answer = () => then(handler(request, call), checked);
      return attempt(answer, (response) => unlessUpgraded(call, response), answerInPlace);
    });
}

import { checkDuration } from "../../either/_message/mod.ts";
import { now, startTimer } from "../../function/_time/mod.ts";
import { TimeoutError } from "../../io/mod.ts";
import { around, Call } from "./_call.ts";
import { CancelScope } from "./_cancel_scope.ts";
import { unlessStopped } from "./_cut_short.ts";
import type { Middleware } from "./handler.ts";
import { problem } from "./problem.ts";

/**
 * Answers 504 if no response has come within `ms`. The context's `signal` aborts, and an IO of `handle` is cancelled
 * and has cleaned up before the 504 goes out. A body that is already streaming is not limited.
 *
 * @example
 * ```ts
 * import { IO, pipe } from "@penstock/fp";
 * import * as Server from "@penstock/fp/http/server";
 * import { assertEquals } from "@std/assert";
 *
 * const app = pipe(Server.handle(() => IO.never), Server.withTimeout(1));
 * assertEquals((await app(new Request("http://localhost/"))).status, 504);
 * ```
 */
export function withTimeout(ms: number): Middleware {
  checkDuration("timeout", ms);
  const detail = `The request was not answered within ${ms} ms`;
  return (handler) =>
    around(handler, (request, { state, scope, params }) => {
      const call = new Call(state, new CancelScope(scope, ms), params);
      const due = now() + ms;
      return unlessStopped(handler(request, call), call, (stop) => {
        const expire = () => stop(new TimeoutError(detail, { ms }), problem(504, { detail }));
        return startTimer(Math.max(0, due - now()), expire);
      });
    });
}

/**
 * Cancels the handler, as a timeout would, when the client goes away before its response. It reads `request.signal`,
 * which makes Deno print a warning and slows every request, unless Deno runs with `--unstable-no-legacy-abort`.
 *
 * @example
 * ```ts
 * import { IO, pipe } from "@penstock/fp";
 * import * as Server from "@penstock/fp/http/server";
 * import { assertEquals } from "@std/assert";
 *
 * const app = pipe(Server.handle(() => IO.never), Server.cancelOnDisconnect());
 * const response = await app(new Request("http://localhost/", { signal: AbortSignal.abort() }));
 * assertEquals(response.status, 499);
 * ```
 */
export function cancelOnDisconnect(): Middleware {
  // Nobody reads this response. The status is the one that logs commonly use.
  const gone = () => problem(499, { title: "Client Closed Request" });
  return (handler) =>
    around(handler, (request, { state, scope, params }) => {
      const { signal } = request;
      if (signal.aborted) return gone();
      const call = new Call(state, new CancelScope(scope), params);
      return unlessStopped(handler(request, call), call, (stop) => {
        const listener = () => stop(signal.reason, gone());
        signal.addEventListener("abort", listener);
        return () => signal.removeEventListener("abort", listener);
      });
    });
}

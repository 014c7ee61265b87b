import { attempt, proceed, report } from "./_answer.ts";
import { around } from "./_call.ts";
import type { Context, Middleware } from "./handler.ts";
import { problem } from "./problem.ts";

/** Tells whether a request may pass. */
export type AuthCheck = (request: Request, context: Context) => boolean | Promise<boolean>;

/** How to refuse a request. */
export interface AuthOptions {
  /** 401, the default, asks for credentials. 403 is for a check of rights, behind one of identity. */
  readonly status?: 401 | 403 | undefined;
  /** The `WWW-Authenticate` header of a 401, also of one that `handle` makes of a failure inside. The default is `Bearer`. */
  readonly challenge?: string | undefined;
  /** Receives what the check throws. The default is as for `recover`. */
  readonly onError?: ((error: unknown) => unknown) | undefined;
}

/**
 * Lets a request pass only if `check` gives `true`. Anything else refuses it, a throw or a rejection included.
 *
 * To give the handler the current user, or to check with an IO, use the `provide` of `handle`.
 *
 * @example
 * ```ts
 * import { pipe } from "@penstock/fp";
 * import * as Server from "@penstock/fp/http/server";
 * import { assertEquals } from "@std/assert";
 *
 * const app = pipe(() => new Response("secret"), Server.withAuth(Server.bearerToken("s3cret")));
 * assertEquals((await app(new Request("http://localhost/"))).status, 401);
 * ```
 */
export function withAuth(check: AuthCheck, options: AuthOptions = {}): Middleware {
  const { status = 401, challenge = "Bearer", onError } = options;
  if (typeof check !== "function") throw new TypeError(`check must be a function, but is ${typeof check}`);

  function refuse(request: Request): Response {
    if (status === 403) return problem(403, { detail: "The credentials do not allow this" });
    const detail = request.headers.has("authorization")
      ? "The credentials were not accepted"
      : "The request needs credentials, and has no Authorization header";
    return problem(401, { detail, headers: { "www-authenticate": challenge } });
  }

  return (handler) =>
    around(handler, (request, call) => {
      if (status === 401) call.state.challenge = challenge;
      const decide = (allowed: unknown) => allowed === true ? proceed(handler, request, call) : refuse(request);
      return attempt(() => check(request, call), decide, (thrown) => {
        report(thrown, onError ?? call.state.onError, call);
        return refuse(request);
      });
    });
}

/**
 * Makes a check for `Authorization: Bearer <token>`. Its time depends on what was sent, and not on how much of that is
 * right.
 *
 * @throws {TypeError} If the token is missing or empty, as an unset environment variable would be.
 *
 * @example
 * ```ts
 * import * as Server from "@penstock/fp/http/server";
 * import { assert } from "@std/assert";
 *
 * const isAdmin = Server.bearerToken("s3cret");
 * assert(isAdmin(new Request("http://localhost/", { headers: { authorization: "Bearer s3cret" } })));
 * ```
 */
export function bearerToken(token: string): (request: Request) => boolean {
  if (typeof token !== "string" || !/^[!-~]+$/.test(token)) {
    throw new TypeError("token must be printable ASCII with no spaces, and not empty");
  }
  const codes = new TextEncoder().encode(token);
  const scheme = /Bearer +/iy;
  return (request) => {
    const header = request.headers.get("authorization") ?? "";
    scheme.lastIndex = 0;
    if (!scheme.test(header)) return false;
    const start = scheme.lastIndex;
    let difference = (header.length - start) ^ token.length;
    for (let index = start; index < header.length; index++) {
      difference |= header.charCodeAt(index) ^ codes[(index - start) % codes.length]!;
    }
    return difference === 0;
  };
}

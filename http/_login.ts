// The value of a client's `auth`, which its requests share.

import { builtin } from "../_internal/mod.ts";
import { oneLine, toError } from "../either/_message/mod.ts";
import { pipe } from "../function/mod.ts";
import * as IO from "../io/mod.ts";
import { runApart } from "./_apart.ts";

/** One result of `auth`. Two with the same text are still two. */
export interface Token {
  readonly value: string;
}

/** Why there is no token. */
export interface NoToken {
  readonly why: string;
  readonly cause?: unknown;
}

/** One run of an `auth`. */
interface Run {
  /** The logins that its requests have asked for a token. */
  readonly needs: Set<Login>;
}

/** The least time that `auth` gets. It may have to wait for a limit, and make attempts of its own. */
const LEAST_MS = 30_000;
const WAY_OUT = "Give its requests a client that has no auth";

// Work finds the run that it is a part of in its environment, and past an `await` in its async context.
const INSIDE = "~auth";
interface Storage {
  run<A>(store: Run, fn: () => A): A;
  getStore(): Run | undefined;
}
let storage: Storage | undefined;

const logins = /* @__PURE__ */ new WeakMap<IO.AnyIO, Login>();

export class Login {
  /** What a client holds as its `auth`, so that a copy of it shares the token. */
  readonly shared: IO.IO<unknown, string>;
  /** Gives the token, from a run of `auth` if there is none. */
  readonly token: IO.IO<NoToken, Token>;
  readonly #auth: Partial<IO.Cached<unknown, string>>;
  readonly #cached: IO.Cached<NoToken, Token>;
  readonly #onRefused = new Set<() => void>();
  #current: Token | undefined;
  #run: Run | undefined;

  /** The login for a new client: that of the client which it is a copy of, or else a new one. */
  static for(auth: IO.IO<unknown, string>, timeout: number): Login {
    const login = logins.get(auth);
    return login?.shared === auth ? login : new Login(auth, Math.max(timeout, LEAST_MS));
  }

  /** The login of a client, which may have been put together by hand. */
  static of(auth: IO.IO<unknown, string>, timeout: number): Login {
    if (!logins.has(auth)) logins.set(auth, Login.for(auth, timeout));
    return logins.get(auth)!;
  }

  private constructor(auth: IO.IO<unknown, string>, ms: number) {
    this.#auth = auth;
    const late = `did not finish within ${ms} ms. Does it wait for a request that needs it? ${WAY_OUT}`;
    this.#cached = IO.cached(pipe(
      IO.race([this.#inRunOfItsOwn(auth), pipe(IO.sleep(ms), IO.flatMap(() => IO.fail({ why: late })))]),
      IO.map((value) => {
        if (typeof value === "string") return this.#current = { value };
        throw new TypeError(`The client's auth must give text, such as "Bearer …", but gave ${typeof value}`);
      }),
    ));
    const awaited = IO.flatMap((env: { readonly [INSIDE]?: Run }) => {
      const inside = env[INSIDE] ?? storage?.getStore();
      if (inside && this.#waitsFor(inside)) return IO.fail({ why: `would wait for itself. ${WAY_OUT}` });
      inside?.needs.add(this);
      return this.#cached;
    })(IO.ask()) as IO.IO<NoToken, Token>;
    this.token = IO.suspend(() => this.#current ? IO.succeed(this.#current) : awaited);
    this.shared = pipe(this.token, IO.map(({ value }) => value), IO.mapError(({ why, cause }) => cause ?? why));
    logins.set(this.shared, this);
  }

  /** Forgets a token that the server has refused, unless a newer one has taken its place. */
  refuse(token: Token): void {
    if (token !== this.#current) return;
    this.#current = undefined;
    this.#cached.invalidate();
    // An `auth` that is cached itself would give the same again.
    this.#auth.invalidate?.();
    for (const listener of this.#onRefused) listener();
  }

  /** Runs `io` within the limit. If the token is refused first, it leaves the line with no turn used, and gives nothing. */
  unlessRefused<E, A>(token: Token, limit: IO.Semaphore, io: IO.IO<E, A>): IO.IO<E, A | undefined> {
    return IO.suspend(() => {
      let hasStarted = false;
      const refused = IO.callback<never, undefined>((resume) => {
        const listener = () => {
          this.#onRefused.delete(listener);
          if (!hasStarted) resume(IO.succeed(undefined));
        };
        if (token === this.#current) this.#onRefused.add(listener);
        else listener();
        return () => this.#onRefused.delete(listener);
      });
      const inTurn = IO.suspend(() => {
        hasStarted = token === this.#current;
        return hasStarted ? io : IO.never;
      });
      return IO.race([refused, limit(inTurn)]);
    });
  }

  #waitsFor(run: Run): boolean {
    return this.#run === run || [...this.#run?.needs ?? []].some((other) => other.#waitsFor(run));
  }

  #inRunOfItsOwn(auth: IO.IO<unknown, string>): IO.IO<NoToken, string> {
    const started = (run: Run) =>
      IO.callback<unknown, string>((resume) => {
        const hooks = builtin<{ AsyncLocalStorage: new () => Storage }>("node:async_hooks");
        storage ??= hooks && new hooks.AsyncLocalStorage();
        const start = () => runApart(auth, resume, { [INSIDE]: run });
        return storage ? storage.run(run, start) : start();
      });
    return pipe(
      IO.bracket(IO.sync((): Run => this.#run = { needs: new Set() }), started, (run) => {
        if (this.#run === run) this.#run = undefined;
      }),
      IO.mapError((cause) => ({ why: `failed: ${oneLine(toError(cause).message)}`, cause })),
    );
  }
}

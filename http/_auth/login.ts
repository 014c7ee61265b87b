// The value of a client's `auth`, which its requests share.

import { builtin, WaitList } from "../../_internal/mod.ts";
import { oneLine, toError } from "../../either/_message/mod.ts";
import type { Either } from "../../either/mod.ts";
import { pipe } from "../../function/mod.ts";
import { hasForgotten } from "../../io/_kit/mod.ts";
import * as IO from "../../io/mod.ts";
import { Precedence } from "./precedence.ts";

/** One result of `auth`. Two with the same text are still two. */
export interface Token {
  readonly value: string;
}

/** Why there is no token. */
export interface NoToken {
  readonly why: string;
  readonly cause?: unknown;
}

/** One run of an `auth`, which its callers share. */
interface Renewal {
  readonly result: Promise<Either<NoToken, Token>>;
  callers: number;
}

/** The least time that `auth` gets. It may have to wait for a limit, and make attempts of its own. */
const LEAST_MS = 30_000;
const ADVICE = "Give its requests a client that has no auth";

/** An `AsyncLocalStorage` of the runs of `auth` that work is a part of. A browser has none. */
interface Storage {
  run<A>(store: readonly object[], fn: () => A): A;
  getStore(): readonly object[] | undefined;
}
let storage: Storage | undefined;

const logins = /* @__PURE__ */ new WeakMap<IO.AnyIO, Login>();

export class Login {
  /** What a client holds as its `auth`, so that a copy of it shares the token. */
  readonly shared: IO.IO<unknown, string>;
  /** Gives the token, from a run of `auth` if there is none. */
  readonly token: IO.IO<NoToken, Token>;
  readonly #auth: IO.IO<unknown, string> & Partial<IO.Cached<unknown, string>>;
  readonly #timeout: number;
  readonly #onRefused = new WaitList<() => void>();
  readonly #precedences = new WeakMap<IO.Semaphore, Precedence>();
  #current: Token | undefined;
  #renewal: Renewal | undefined;
  /** Stands for the run of `auth` that is under way, in the async context of its work. */
  #runId: object | undefined;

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

  private constructor(auth: IO.IO<unknown, string>, timeout: number) {
    this.#auth = auth;
    this.#timeout = timeout;
    this.token = IO.suspend(() => {
      // An `auth` that is cached itself says how long its value lasts.
      if (this.#current && !hasForgotten(auth, this.#current.value)) return IO.succeed(this.#current);
      return this.#awaitRenewal();
    });
    this.shared = pipe(this.token, IO.map(({ value }) => value), IO.mapError(({ why, cause }) => cause ?? why));
    logins.set(this.shared, this);
  }

  /** Forgets a token that the server has refused, unless a newer one has taken its place. */
  refuse(token: Token): void {
    if (token !== this.#current) return;
    this.#current = undefined;
    // An `auth` that is cached itself would give the same again.
    if (!this.#renewal) this.#auth.invalidate?.();
    this.#onRefused.drain((listener) => listener());
  }

  /** Who goes first in a client's limit. Copies of a client share the login, but may each have a limit of their own. */
  precedenceIn(limit: IO.Semaphore): Precedence {
    if (!this.#precedences.has(limit)) this.#precedences.set(limit, new Precedence());
    return this.#precedences.get(limit)!;
  }

  /** Runs `io` within the limit. If the token is refused first, it stops waiting, uses none of the limit, and gives nothing. */
  unlessRefused<E, A>(token: Token, limit: IO.Semaphore, io: IO.IO<E, A>): IO.IO<E, A | undefined> {
    return IO.suspend(() => {
      let hasStarted = false;
      const refused = IO.callback<never, undefined>((resume) => {
        const listener = () => {
          if (!hasStarted) resume(IO.succeed(undefined));
        };
        return token === this.#current ? this.#onRefused.join(listener) : listener();
      });
      const inTurn = IO.suspend(() => {
        hasStarted = token === this.#current;
        return hasStarted ? io : IO.never;
      });
      return IO.race([refused, limit(inTurn)]);
    });
  }

  /** A renewal is never cancelled, since the server may have replaced a refresh token. Its last caller waits for it. */
  #awaitRenewal(): IO.IO<NoToken, Token> {
    const around = storage?.getStore() ?? [];
    if (this.#runId && around.includes(this.#runId)) return IO.fail({ why: `would wait for itself. ${ADVICE}` });
    const join = IO.sync(() => {
      this.#renewal ??= { result: this.#renew(around), callers: 0 };
      this.#renewal.callers++;
      return this.#renewal;
    });
    return IO.bracket(
      join,
      ({ result }) => pipe(IO.promise(() => result), IO.flatMap((token) => token)),
      (renewal) => {
        // Two runs of `auth` that wait for each other must still be able to time out.
        const mustWait = --renewal.callers === 0 && around.length === 0;
        return mustWait ? Promise.allSettled([renewal.result]) : undefined;
      },
    );
  }

  async #renew(around: readonly object[]): Promise<Either<NoToken, Token>> {
    const late = `did not finish within ${this.#timeout} ms. Does it wait for a request that needs it? ${ADVICE}`;
    const work = IO.race([
      pipe(this.#auth, IO.mapError((cause) => ({ why: `failed: ${oneLine(toError(cause).message)}`, cause }))),
      pipe(IO.sleep(this.#timeout), IO.flatMap(() => IO.fail({ why: late }))),
    ]);
    const start = () => IO.run(pipe(work, IO.map((value) => this.#current = tokenOf(value))));
    const hooks = builtin<{ AsyncLocalStorage: new () => Storage }>("node:async_hooks");
    storage ??= hooks && new hooks.AsyncLocalStorage();
    this.#runId = {};
    try {
      return await (storage ? storage.run([...around, this.#runId], start) : start());
    } finally {
      this.#renewal = this.#runId = undefined;
    }
  }
}

function tokenOf(value: unknown): Token {
  if (typeof value === "string") return { value };
  throw new TypeError(`The client's auth must give text, such as "Bearer …", but gave ${typeof value}`);
}

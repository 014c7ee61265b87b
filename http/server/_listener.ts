import * as IO from "../../io/mod.ts";
import { then } from "./_answer.ts";
import { type Answer, callOf } from "./_call.ts";
import { CancelScope } from "./_cancel_scope.ts";
import { type Stop, unlessStopped } from "./_cut_short.ts";
import type { App, ServerInfo } from "./handler.ts";
import { problem } from "./problem.ts";

/** How long the last responses get to leave, once their handlers were cancelled. */
const FLUSH_MS = 1_000;

/** A `Deno.serve` that knows its requests, so that it can wait for them or cancel them. */
export class Listener {
  readonly #server: Deno.HttpServer;
  /** The requests that have no response yet. Their clients may be gone, and then Deno does not wait for them. */
  readonly #answering = new Set<Stop>();
  /** The requests whose bodies are still being sent, and may be watching their signal. */
  readonly #sending = new Set<CancelScope>();
  readonly #stopping = new CancelScope();
  #onIdle: (() => void) | undefined;

  constructor(private readonly app: App, options: Deno.ServeTcpOptions & Partial<Deno.TlsCertifiedKeyPem>) {
    this.#server = Deno.serve(options, (request, info) => this.#answer(request, info));
  }

  /** Rejects if the server stops by itself. */
  async died(): Promise<never> {
    await this.#server.finished;
    throw new Error("The server stopped by itself. Deno does so when an upgraded request is not answered with its 101");
  }

  drain(ms: number): IO.IO<never, unknown> {
    const reason = new DOMException("The server is stopping", "AbortError");
    const closed = Promise.all([this.#stopping.cancel(reason), this.#server.shutdown()]).then(() =>
      this.#answering.size === 0 ? undefined : new Promise<void>((resolve) => this.#onIdle = resolve)
    );
    const closesWithin = (ms: number) => IO.race([IO.promise(() => closed.then(() => true)), IO.sleep(ms)]);
    const cancelAll = IO.promise(() => this.#cancelAll(reason));
    const server = this.#server;
    return IO.gen(function* () {
      if (yield* closesWithin(ms)) return;
      yield* cancelAll;
      // Deno cannot close a connection once it is shutting down, so one that is stuck is left to end with the process.
      if (!(yield* closesWithin(FLUSH_MS))) server.unref();
    });
  }

  #cancelAll(reason: Error): Promise<unknown> {
    return Promise.all([
      this.#stopping.cancel(reason),
      ...[...this.#answering].map((stop) => stop(reason, problem(503, { detail: reason.message }))),
      ...[...this.#sending].map((scope) => scope.cancel(reason)),
    ]);
  }

  #answer(request: Request, info: ServerInfo): Answer {
    const call = callOf(request, info);
    call.scope.stopping = this.#stopping;
    const answer = unlessStopped(this.app(request, call), call, (stop) => {
      this.#answering.add(stop);
      return () => {
        this.#answering.delete(stop);
        if (this.#answering.size === 0) this.#onIdle?.();
      };
    });
    return then(answer, (response) => {
      if (call.scope.watched && response.status !== 101) {
        const forget = () => this.#sending.delete(call.scope);
        this.#sending.add(call.scope);
        info.completed.then(forget, forget);
      }
      return response;
    });
  }
}

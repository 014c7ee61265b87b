// A client that is checked out of the pool.
//
// Invariants:
// 1. One job runs at a time, and sends one statement at a time.
// 2. No statement is sent, and the client is not handed back, while a request to cancel is under way.
// 3. A client whose state is in doubt is destroyed. The server then rolls back whatever it had open.

import { startTimer } from "../../../function/_time/mod.ts";
import { exponential } from "../../mod.ts";
import { requestCancel } from "./cancel.ts";
import { closed, driverError, isFatal } from "./failure.ts";
import { type Client, isServerError, type Parameter, type Pool, type Result } from "./pg.ts";

/** How long the server has to stop a statement, or to roll back. */
const ANSWER_MS = 5_000;

const backoff = /* @__PURE__ */ exponential({ base: 20, jitter: false });

const asItIs = (text: string) => text;
/** The parsers of `pg` lose digits, and read times in the local zone. */
const RAW_TEXT = { getTypeParser: () => asItIs };

/** `pg` copies the own fields of what it is given, slowly, and keeps its prototype. */
class Config {
  constructor(readonly text: string) {}

  get rowMode(): string {
    return "array";
  }

  get types(): object {
    return RAW_TEXT;
  }
}

const ignore = () => {};

export class Session {
  /** Whether a transaction may be open. */
  inTransaction = false;
  /** Why it cannot be used any more. */
  lost: Error | undefined;
  /** How many of its jobs have ended. */
  ended = 0;
  readonly #client: Client;
  #jobs = 0;
  #lastJob: Promise<unknown> | undefined;
  /** The last statement, and whether it is still under way. */
  #last: Promise<unknown> | undefined;
  #isRunning = false;
  #isReleased = false;
  #cancelling: Promise<void> | undefined;
  readonly #onError = (thrown: unknown) => this.#destroy(thrown);

  constructor(private readonly pool: Pool, client: Client) {
    this.#client = client;
    client.on("error", this.#onError);
  }

  get isBusy(): boolean {
    return this.#jobs > this.ended;
  }

  /** Runs a job after those before it. */
  enqueue<A>(job: () => Promise<A>): Promise<A> {
    const result = this.#jobs++ === this.ended ? job() : this.#lastJob!.then(job);
    const leave = () => void this.ended++;
    this.#lastJob = result.then(leave, leave);
    return result;
  }

  /** Sends a text. One with several statements gives a list. */
  send<A extends Result | Result[] = Result>(text: string, values?: readonly Parameter[]): Promise<A> {
    return this.#last = this.#send(text, values) as Promise<A>;
  }

  async #send(text: string, values?: readonly Parameter[]): Promise<unknown> {
    if (this.#isReleased) throw closed();
    this.#isRunning = true;
    try {
      while (this.#cancelling) await this.#cancelling;
      if (this.lost) throw this.lost;
      return await this.#client.query(new Config(text), values as Parameter[] | undefined);
    } catch (thrown) {
      if (isServerError(thrown) && !isFatal(thrown) && thrown.severity !== "FATAL") throw thrown;
      // If `pg` gave up by itself, as after its `query_timeout`, the statement is still running.
      const isAbandoned = !this.lost && !isServerError(thrown);
      this.#destroy(thrown);
      if (isAbandoned) await withinAnswerTime((signal) => requestCancel(this.pool, this.#client, signal)).catch(ignore);
      throw this.lost;
    } finally {
      this.#isRunning = false;
    }
  }

  /** Stops the statement that is running, and waits until it has ended. It never rejects. */
  async interrupt(): Promise<void> {
    const target = this.#last;
    const isRunning = () => this.#isRunning && this.#last === target && !this.lost;
    await withinAnswerTime(async (signal) => {
      // A request that gets there before the statement has no effect, so it is repeated.
      for (let tries = 1; isRunning(); tries++) {
        signal.throwIfAborted();
        await (this.#cancelling ??= requestCancel(this.pool, this.#client, signal).catch(this.#onError).then(() => {
          this.#cancelling = undefined;
        }));
        await new Promise((resolve) => {
          const stopTimer = startTimer(backoff(tries), () => resolve(undefined));
          target!.finally(stopTimer).then(resolve, resolve);
        });
      }
    }).catch(this.#onError);
  }

  /** Sends what undoes or frees something. If that fails, so does the session, which undoes everything. */
  async undo(text: string): Promise<void> {
    const stopTimer = startTimer(ANSWER_MS, () => this.#destroy(new Error("the server does not answer")));
    await this.send(text).catch(this.#onError);
    stopTimer();
  }

  async rollBack(): Promise<void> {
    if (this.inTransaction) await this.undo("ROLLBACK");
    this.inTransaction = false;
  }

  /** Hands the client back to the pool. */
  release(): void {
    if (this.lost) return;
    if (this.#cancelling) return void this.#cancelling.then(() => this.release());
    this.#isReleased = true;
    this.#client.off("error", this.#onError);
    this.#client.release();
  }

  #destroy(thrown: unknown): void {
    if (this.lost || this.#isReleased) return;
    this.lost = isServerError(thrown) && isFatal(thrown)
      ? thrown
      : driverError("the connection was lost", thrown, "Closed");
    this.#client.release(true);
  }
}

async function withinAnswerTime(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const controller = new AbortController();
  const stopTimer = startTimer(ANSWER_MS, () => controller.abort(new Error("the server does not stop a statement")));
  try {
    await work(controller.signal);
  } finally {
    stopTimer();
  }
}

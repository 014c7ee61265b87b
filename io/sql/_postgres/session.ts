// A client that is checked out of the pool.
//
// Invariants:
// 1. One job runs at a time, and sends one statement at a time.
// 2. No statement is sent, and the client is not handed back, while a request to cancel is under way.
// 3. A client whose state is in doubt is destroyed. The server then rolls back whatever it had open.

import { now, startTimer } from "../../../function/_time/mod.ts";
import { exponential } from "../../mod.ts";
import { requestCancel } from "./cancel.ts";
import { ABORTED, closed, driverError, isAboutConnection, isFatal } from "./failure.ts";
import { type Client, isServerError, type Parameter, type Pool, type Result } from "./pg.ts";
import { asText } from "./values.ts";

/** How long the server has to stop a statement, or to roll back. */
const ANSWER_MS = 5_000;
/** After so many requests to cancel, a statement that may be in a pooler's queue is taken to be there. */
const MOST_TRIES_IN_QUEUE = 4;
/** A write to a server that only reads. */
const READ_ONLY = "25006";

const backoff = /* @__PURE__ */ exponential({ base: 20, jitter: false });

/** The parsers of `pg` lose digits, and read times in the local zone. */
const RAW_TEXT = { getTypeParser: () => asText };

const ignore = () => {};

export class Session {
  /** Whether a transaction may be open. */
  inTransaction = false;
  /** Whether a transaction was begun that is meant to refuse writes. */
  askedForReadOnly = false;
  /** Whether the server has refused a write that it should have taken, as one does after a failover. */
  isDemoted = false;
  /** Why it cannot be used any more. */
  lost: Error | undefined;
  /** How many of its jobs have ended. */
  ended = 0;
  /** When the statement that is under way was sent. */
  runningSince: number | undefined;
  #jobs = 0;
  #lastJob: Promise<unknown> | undefined;
  #lastStatement: Promise<unknown> | undefined;
  /** Until the first answer, a pooler may not have found a server for it. */
  #hasAnswered = false;
  #isReleased = false;
  #cancelling: Promise<void> | undefined;
  readonly #onError = (thrown: unknown) => this.#destroy(thrown);

  constructor(private readonly pool: Pool, private readonly client: Client) {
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
    this.#lastStatement = this.#send(text, values);
    return this.#lastStatement as Promise<A>;
  }

  async #send(text: string, values?: readonly Parameter[]): Promise<unknown> {
    if (this.#isReleased) throw closed();
    this.runningSince = now();
    try {
      while (this.#cancelling) await this.#cancelling;
      if (this.lost) throw this.lost;
      const config = { text, rowMode: "array", types: RAW_TEXT };
      return await this.client.query(config, values as Parameter[] | undefined);
    } catch (thrown) {
      if (isServerError(thrown) && !isFatal(thrown)) {
        this.isDemoted ||= thrown.code === READ_ONLY && !this.askedForReadOnly;
        throw thrown;
      }
      // If `pg` gave up by itself, as after its `query_timeout`, the statement is still running. A pooler passes a
      // request to cancel on only while the client is connected.
      const isAbandoned = !this.lost && !isServerError(thrown);
      if (isAbandoned) await withinAnswerTime((signal) => requestCancel(this.pool, this.client, signal)).catch(ignore);
      this.#destroy(thrown);
      throw this.lost;
    } finally {
      this.runningSince = undefined;
      this.#hasAnswered = true;
    }
  }

  /** Stops the statement that is running, and waits until it has ended. It never rejects. */
  async interrupt(): Promise<void> {
    const target = this.#lastStatement;
    const isRunning = () => this.runningSince !== undefined && this.#lastStatement === target && !this.lost;
    await withinAnswerTime(async (signal) => {
      // A request that gets there before the statement has no effect, so it is repeated.
      for (let tries = 1; isRunning(); tries++) {
        signal.throwIfAborted();
        await this.#cancel(signal);
        // A pooler ignores the request while the statement is in its queue. Only closing the socket takes it out.
        if (tries === MOST_TRIES_IN_QUEUE && !this.#hasAnswered) throw new Error("the statement was never started");
        await new Promise((resolve) => {
          const stopTimer = startTimer(backoff(tries), () => resolve(undefined));
          target!.finally(stopTimer).then(resolve, resolve);
        });
      }
    }).catch(this.#onError);
  }

  #cancel(signal: AbortSignal): Promise<void> {
    this.#cancelling ??= requestCancel(this.pool, this.client, signal).catch(this.#onError).then(() => {
      this.#cancelling = undefined;
    });
    return this.#cancelling;
  }

  /** Ends a transaction that may be open. With `BEGIN` first, the server logs no warning if there is none. */
  async reset(): Promise<void> {
    await this.send("BEGIN; ROLLBACK").catch((thrown) => {
      if (thrown.code !== ABORTED) throw thrown;
      return this.send("ROLLBACK");
    });
    // A pooler has taken its server back.
    this.#hasAnswered = false;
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
    if (this.isDemoted) this.#destroy(new Error("its server only reads"));
    if (this.lost) return;
    if (this.#cancelling) return void this.#cancelling.then(() => this.release());
    this.#isReleased = true;
    this.client.off("error", this.#onError);
    this.client.release();
  }

  #destroy(thrown: unknown): void {
    if (this.lost || this.#isReleased) return;
    this.lost = isServerError(thrown) && isAboutConnection(thrown)
      ? thrown
      : driverError("the connection was lost", thrown, "Closed");
    this.client.release(true);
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

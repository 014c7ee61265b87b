// What work that runs for good does about a failure: wait and go on, or end.

import { now } from "../../../function/_time/mod.ts";
import { done } from "../../../io/_kit/mod.ts";
import * as IO from "../../../io/mod.ts";
import { RENEWABLE } from "../_client/mod.ts";
import type { Failure } from "../error.ts";

/** A server that has just started refuses for a moment what it will allow, until it has read its roles and kinds. */
const START_UP_MS = 5_000;

export function printRetry({ message }: Failure): void {
  console.error("%s", `${message} (it will be tried again)`);
}

export class ReconnectPolicy {
  readonly #backoff: (attempt: number) => number;
  /** In a row. */
  #failures = 0;
  #refusedAt: number | undefined;
  /** Whether this is no first request. Before any later one, the server may have restarted unseen. */
  #mayHaveRestarted = false;
  #hadRoutine = false;
  #hasWorked = false;

  constructor(private readonly report: (error: Failure) => void, longestWait: number) {
    this.#backoff = IO.exponential({ base: 250, max: longestWait });
  }

  /** The server has taken the credentials. */
  answered(): void {
    this.#hasWorked = true;
  }

  /** The trouble is over, so the next starts with a short wait. */
  recovered(): void {
    this.#hasWorked = true;
    this.#failures = 0;
    this.#mayHaveRestarted = true;
    this.#hadRoutine = false;
    this.#refusedAt = undefined;
  }

  /** Reports a failure and waits, or fails with it if waiting cannot mend it. */
  after(error: Failure): IO.IO<Failure, unknown> {
    return this.#mayPass(error) ? this.#wait(error) : IO.fail(error);
  }

  /** Goes straight on after what happens in the normal run of things, unless it has just happened. */
  afterRoutine(error: Failure): IO.IO<never, unknown> {
    this.#mayHaveRestarted = true;
    if (this.#hadRoutine) return this.#wait(error);
    this.#hadRoutine = true;
    return done;
  }

  #wait(error: Failure): IO.IO<never, unknown> {
    this.report(error);
    return IO.sleep(this.#backoff(++this.#failures));
  }

  #mayPass(error: Failure): boolean {
    if (error._tag === "RequestError" || error._tag === "TooLargeError") return false;
    if (error._tag !== "KubeError" || [408, 429].includes(error.code) || (error.code >= 500 && error.code !== 501)) {
      this.#mayHaveRestarted = true;
      this.#refusedAt = undefined;
      return true;
    }
    if (this.#hasWorked && (RENEWABLE in error || error.reason === "NoCredentials")) return true;
    if (!this.#mayHaveRestarted || ![401, 403, 404].includes(error.code)) return false;
    this.#refusedAt ??= now();
    return now() - this.#refusedAt < START_UP_MS;
  }
}

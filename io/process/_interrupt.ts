// Ctrl-C goes to a child and to us at once, but we may learn of the child's exit first: Deno passes signals on through
// another thread. To report that exit would be to print a failure, or to retry, just before the cancellation. So an exit
// is held back until a signal that came before it has had its chance:
// - An exit that looks like an interruption just waits.
// - But a child may catch the signal, and exit with any code. Its SIGCHLD takes the same way as our own signal, so every
//   failure waits for that, which has usually come already.
// - A few times in a thousand, SIGCHLD overtakes by a moment. So a failure also waits for a share of the child's run
//   time, which is too small to be noticed.

import { done } from "../_kit/mod.ts";
import * as IO from "../mod.ts";
import { after } from "./_real_time.ts";

/** The exit codes for SIGINT and SIGTERM, and Windows's for Ctrl-C, as signed and as unsigned. */
const INTERRUPTED = [130, 143, -1_073_741_510, 0xC000013A];
const INTERRUPTED_MS = 250;
/** The longest wait for a SIGCHLD, and the age at which one is taken for another child's. */
const SIGCHLD_MS = 50;
const SHARE = 0.05;
const LONGEST_SHARE_MS = 25;

/** Listens from before a child starts until it is closed. */
export class SignalWatch {
  readonly #started = performance.now();
  #heardAt = -Infinity;
  #isHeard = false;
  #delay = 0;
  #wake: (() => void) | undefined;
  #listener: (() => void) | undefined = () => {
    this.#heardAt = performance.now();
    this.#isHeard = true;
    this.#wake?.();
  };

  constructor() {
    try {
      Deno.addSignalListener("SIGCHLD", this.#listener!);
    } catch {
      // Windows has no such signal.
      this.#listener = undefined;
    }
  }

  childExited({ success, code }: Deno.CommandStatus): void {
    const now = performance.now();
    const runTime = now - this.#started;
    // A quick success has hardly had the time to handle a signal, and is where a wait would show.
    this.#isHeard = !this.#listener || now - this.#heardAt < SIGCHLD_MS || (success && runTime < SIGCHLD_MS);
    if (INTERRUPTED.includes(code)) this.#delay = INTERRUPTED_MS;
    else if (!success) this.#delay = Math.min(Math.floor(runTime * SHARE), LONGEST_SHARE_MS);
  }

  /** After the exit, waits until a signal that caused it would have cancelled us. */
  caughtUp(): IO.IO<never, void> {
    if (this.#isHeard && this.#delay === 0) return done;
    return IO.callback((resume) => {
      let cancel = () => {};
      const goOn = () => resume(done);
      const heard = () => {
        this.#wake = undefined;
        cancel();
        if (this.#delay === 0) goOn();
        else cancel = after(this.#delay, goOn);
      };
      if (this.#isHeard) heard();
      else cancel = after(SIGCHLD_MS, this.#wake = heard);
      return () => {
        this.#wake = undefined;
        cancel();
      };
    });
  }

  close(): void {
    if (this.#listener) Deno.removeSignalListener("SIGCHLD", this.#listener);
  }
}

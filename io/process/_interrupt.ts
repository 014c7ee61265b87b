// Ctrl-C goes to a child and to us at once, but we may learn of the child's exit first: Deno passes signals on through
// another thread. To report that exit would be to print a failure, or to retry, just before the cancellation.

import { done, wasInterruptedSince } from "../_kit/mod.ts";
import type * as IO from "../mod.ts";
import { realSleep } from "./_real_time.ts";

/** The exit codes for SIGINT and SIGTERM, and Windows's for Ctrl-C, as signed and as unsigned. */
const INTERRUPTED = [130, 143, -1_073_741_510, 0xC000013A];
const INTERRUPTED_MS = 250;
/** For a child that catches Ctrl-C, and exits with a code of its own. */
const FAILED_MS = 10;

/** Holds an exit that may be an interruption back, until our own signal has had its chance to cancel the work. */
export function awaitOwnSignal({ code, success }: Deno.CommandStatus): IO.IO<never, void> {
  if (INTERRUPTED.includes(code)) return realSleep(INTERRUPTED_MS);
  return !success && isOnTerminal() ? realSleep(FAILED_MS) : done;
}

/** Whether a child that was started at this moment, and shares our terminal, has had a Ctrl-C. */
export function hasHadCtrlC(startedAt: number): boolean {
  return wasInterruptedSince(startedAt) && isOnTerminal();
}

function isOnTerminal(): boolean {
  return [Deno.stdin, Deno.stdout, Deno.stderr].some((stream) => stream.isTerminal());
}

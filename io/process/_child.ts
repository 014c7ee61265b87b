// A running child.
//
// Invariants:
// 1. Its standard error is read for as long as it runs, and so is its output once it is closed, so that neither a full
//    pipe nor a broken one keeps it from its cleanup.
// 2. It sees the end of its input only if all of the input has come. Otherwise that pipe stays open until it has exited.
// 3. No signal is sent once it, or its group, is known to be gone, since the number may then be another's.

import { MiB } from "../_text/mod.ts";
import { fromFileUrl, resolve } from "./_deps.ts";
import { unnamedSignal } from "./_failure.ts";
import { emptied, signalGroup } from "./_group.ts";
import { hasHadCtrlC } from "./_interrupt.ts";
import { Pipe } from "./_pipe.ts";
import { after, LINGER_MS, pause } from "./_real_time.ts";
import type { Spec } from "./_spec.ts";

/** How much a child may still print once it is told to stop. Then its pipe is closed, which ends most that never would. */
const MOST_AFTER_STOP = 16 * MiB;

/** How a child is stopped, and how long its output is waited for. */
export interface Launch {
  readonly killAfter: number;
  readonly group: boolean;
  readonly drainTimeout: number;
}

export class Child {
  readonly exited: Promise<Deno.CommandStatus>;
  /** Settles once it has exited, and its standard error has been read. */
  readonly ended: Promise<Deno.CommandStatus>;
  readonly stdout: Pipe | undefined;
  readonly #process: Deno.ChildProcess;
  readonly #launch: Launch;
  readonly #stdin: WritableStreamDefaultWriter<Uint8Array> | undefined;
  readonly #stderr: Pipe | undefined;
  /** Settles once nothing of it is left to stop. */
  readonly #gone: Promise<unknown>;
  readonly #startedAt = performance.now();
  #isGone = false;
  #isKilled = false;
  #cancelKill: (() => void) | undefined;

  /**
   * Throws what `spawn` throws. `onStderr` takes its standard error. Without it, the child has our own three streams, but
   * for an `input`.
   */
  constructor({ program, args, cwd, env, input }: Spec, launch: Launch, onStderr?: (chunk: Uint8Array) => void) {
    const { group, drainTimeout } = launch;
    this.#launch = launch;
    const output = onStderr ? "piped" : "inherit";
    const stdin = input !== undefined ? "piped" : onStderr ? "null" : "inherit";
    const options = {
      args: args as string[],
      cwd,
      env: cwd === undefined ? env : { PWD: absolute(cwd), ...env },
      stdin,
      stdout: output,
      stderr: output,
      detached: group,
    } as const;
    this.#process = new Deno.Command(program, options).spawn();
    this.#stdin = stdin === "piped" ? this.#process.stdin.getWriter() : undefined;
    this.stdout = onStderr && new Pipe(this.#process.stdout, drainTimeout);
    this.#stderr = onStderr && new Pipe(this.#process.stderr, drainTimeout);

    this.exited = this.#process.status.catch(unnamedSignal).then((status) => {
      this.stdout?.childExited();
      this.#stderr?.childExited();
      return status;
    });
    this.#gone = this.exited.then(() => this.#afterExit(), () => this.#afterExit());
    const drained = this.#stderr?.drain((chunk) => {
      onStderr!(chunk);
      return true;
    });
    this.ended = drained?.then(() => this.exited) ?? this.exited;
    // Whoever closes it early does not ask how it ended.
    this.ended.catch(() => {});
  }

  /** Gives false if it reads no more. */
  write(bytes: Uint8Array): Promise<boolean> {
    return this.#stdin!.write(bytes).then(() => true, (thrown) => {
      if (this.#isGone || thrown instanceof Deno.errors.BrokenPipe) return false;
      throw thrown;
    });
  }

  endInput(): void {
    this.#stdin!.close().catch(() => {});
  }

  /** Sends SIGTERM, and SIGKILL after `killAfter`. Many tools take a signal on top of Ctrl-C for "abort now". */
  stop(): void {
    if (this.#isGone || this.#cancelKill) return;
    const { group, killAfter } = this.#launch;
    if (!group && hasHadCtrlC(this.#startedAt)) this.#cancelKill = after(killAfter, () => this.#terminate());
    else this.#terminate();
  }

  #terminate(): void {
    this.#signal("SIGTERM");
    this.#cancelKill = after(this.#launch.killAfter, () => {
      this.#signal("SIGKILL");
      this.#isKilled = true;
    });
  }

  /** Stops it if need be, waits until it is gone, and releases its pipes. After a whole run there is no promise. */
  close(): Promise<void> | void {
    const isOver = this.#isGone && !this.#stdin && (!this.stdout || (this.stdout.isOver && this.#stderr!.isOver));
    if (!isOver) return this.#close();
  }

  async #close(): Promise<void> {
    if (!this.#isGone) {
      this.stop();
      let size = 0;
      this.stdout?.drain((chunk) => (size += chunk.length) < MOST_AFTER_STOP).catch(() => {});
    }
    await this.#gone;
    await this.stdout?.close();
    await this.#stderr?.close();
  }

  async #afterExit(): Promise<void> {
    if (this.#launch.group) await this.#endGroup();
    this.#isGone = true;
    this.#cancelKill?.();
    // A write that is under way cannot be ended, and goes on for as long as a grandchild holds the pipe unread.
    if (this.#stdin) await pause(LINGER_MS, this.#stdin.abort());
  }

  async #endGroup(): Promise<void> {
    const { pid } = this.#process;
    const inMs = (ms: number) => {
      const end = performance.now() + ms;
      return () => performance.now() > end;
    };
    const isDrained = inMs(this.#launch.drainTimeout);
    if (await emptied(pid, () => this.#cancelKill !== undefined || isDrained())) return;
    this.stop();
    // What is still there a while after SIGKILL is a zombie, or stuck in the kernel.
    if (!await emptied(pid, () => this.#isKilled)) await emptied(pid, inMs(LINGER_MS));
  }

  #signal(signal: Deno.Signal): void {
    if (this.#launch.group) return void signalGroup(this.#process.pid, signal);
    try {
      this.#process.kill(signal);
    } catch {
      // It has just exited, or it has become another user's. Either way, its exit is waited for.
    }
  }
}

/** A folder as `PWD` names it. A program that reads that, as `make` does, would otherwise get our own. */
function absolute(folder: string | URL): string {
  return resolve(folder instanceof URL ? fromFileUrl(folder) : folder);
}

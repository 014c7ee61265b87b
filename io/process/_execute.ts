// One run of a command, as a stream of its output. Every reader is built on it.

import { isDeno, needsDeno } from "../../_internal/mod.ts";
import { tooLarge } from "../../either/_decode/mod.ts";
import { checkCount, checkDuration } from "../../either/_message/mod.ts";
import { pipe } from "../../function/mod.ts";
import { done, PendingRead } from "../_kit/mod.ts";
import { type Bytes, checkEncoding, describeSize, type Gatherer } from "../_text/mod.ts";
import * as IO from "../mod.ts";
import { open, type Outlet, produce, type Producer, type Source } from "../stream/_plan/mod.ts";
import { merge, type Stream } from "../stream/mod.ts";
import { Child, type Launch } from "./_child.ts";
import { cannotRead, cannotRun, exitFailure, pipeFailure, spawnFailure, type Tails } from "./_failure.ts";
import { feed } from "./_feed.ts";
import { groupRefusal } from "./_group.ts";
import { awaitOwnSignal } from "./_interrupt.ts";
import { LINGER_MS } from "./_real_time.ts";
import { SealedCommand, type Spec } from "./_spec.ts";
import { StderrLines } from "./_stderr_lines.ts";
import { OutputTail } from "./_tail.ts";
import type { ProcessError } from "./error.ts";
import type { ReadTextOptions } from "./options.ts";

export interface Settings extends Launch {
  readonly maxBytes: number;
  readonly onStderr: ((line: string) => void) | undefined;
  readonly encoding: string | undefined;
  /** Whether the child prints to our own streams. */
  readonly inherits?: boolean;
  /** Gets all of standard error, up to `maxBytes`. */
  readonly stderr?: Gatherer;
  /** Decides how the stream ends. By default it fails unless the exit code is 0. */
  readonly onEnd?: (status: Deno.CommandStatus, failure: () => ProcessError) => IO.AnyIO;
}

/** Checks a reader's options, and fills in the defaults. */
export function settingsOf(options: ReadTextOptions, limit: number): Settings {
  if (options instanceof SealedCommand) {
    throw new TypeError("Cannot read the command: a reader takes options first. Write pipe(command, Process.run())");
  }
  const { killAfter = 5_000, group = false, drainTimeout = LINGER_MS, maxBytes = limit, encoding, onStderr } = options;
  checkDuration("killAfter", killAfter);
  checkDuration("drainTimeout", drainTimeout);
  checkCount("maxBytes", maxBytes);
  checkEncoding(options);
  if (onStderr !== undefined && typeof onStderr !== "function") throw new TypeError("onStderr must be a function");
  return { killAfter, group, drainTimeout, maxBytes, encoding, onStderr };
}

/**
 * Starts the child at the first pull. The stream fails, if it does, after all that the child has printed. Each reader
 * says in its own type how.
 */
export function execute(spec: Spec, settings: Settings): Stream<never, Bytes> {
  return produce<Uint8Array>((outlet) => new Execution(spec, settings, outlet));
}

interface Running {
  readonly child: Child;
  /** Takes the next chunk of output, or notes its end. */
  readonly next: IO.AnyIO;
  /** With an input: the writing of that, merged with the output. It ends when both have. */
  readonly both?: Source<unknown>;
}

class Execution implements Producer {
  readonly #tails: Tails;
  #stderrLines: StderrLines | undefined;
  #running: Running | undefined;
  #size = 0;
  #isDrained = false;
  /** It is set before the output is said to end. */
  #status!: Deno.CommandStatus;
  /** Why we stopped the child. It stands in place of the exit that this caused. */
  #failure: IO.AnyIO | undefined;

  constructor(
    private readonly spec: Spec,
    private readonly settings: Settings,
    private readonly outlet: Outlet<Uint8Array>,
  ) {
    const { encoding, onStderr } = settings;
    this.#tails = { stdout: new OutputTail(encoding), stderr: new OutputTail(encoding) };
    this.#stderrLines = onStderr && new StderrLines(onStderr, encoding);
  }

  fill(): IO.AnyIO {
    if (!this.#running) return this.#start();
    if (this.#size > this.settings.maxBytes) return this.#failure!;
    return this.#isDrained ? this.#end() : this.#running.next;
  }

  close(): IO.AnyIO {
    if (!this.#running) return done;
    const { child, both } = this.#running;
    // The child and the commands that feed it are stopped side by side.
    const closing = child.close();
    const closed = closing ? IO.promise(() => closing) : done;
    return both ? pipe(both.close(), IO.ensuring(closed)) : closed;
  }

  #start(): IO.AnyIO {
    const { spec, settings } = this;
    if (!isDeno()) return IO.fail(cannotRun(spec, "Other", needsDeno("Process")));
    const refusal = settings.group && groupRefusal(spec);
    if (refusal) return IO.fail(refusal);
    let child: Child;
    try {
      child = new Child(spec, settings, settings.inherits ? undefined : (chunk) => this.#takeStderr(chunk));
    } catch (thrown) {
      return IO.fail(spawnFailure(spec, thrown));
    }
    const read = new PendingRead(async () => {
      const chunk = await child.stdout?.read();
      if (!chunk) this.#status = await child.ended;
      return chunk;
    }, (thrown) => pipeFailure(spec, thrown));
    this.#running = spec.input === undefined
      ? { child, next: read.next((chunk) => this.#take(chunk)) }
      : this.#feeding(child, read);
    return this.#running.next;
  }

  /** A merged stream goes on between pulls, and outlasts a pull that is cancelled, as a fork would not. */
  #feeding(child: Child, read: PendingRead<Uint8Array | undefined>): Running {
    const fed = pipe(feed(child, this.spec), IO.catchAll((error) => IO.sync(() => this.#failure ??= IO.fail(error))));
    const input = produce((outlet) => ({ fill: () => pipe(fed, IO.map(() => outlet.end())) }));
    const output = produce((outlet) => ({
      fill: () => read.next((chunk) => chunk ? outlet.push(chunk) : outlet.end()),
    }));
    const both = open(merge(input, output)) as Source<Uint8Array>;
    const next = IO.suspend(() => pipe(both.pull(1), IO.map((batch) => this.#take(batch?.[0]))));
    return { child, next, both };
  }

  #take(chunk: Uint8Array | undefined): void {
    if (!chunk) this.#isDrained = true;
    else if ((this.#size += chunk.length) > this.settings.maxBytes) this.#overflow("output");
    else {
      this.#tails.stdout.add(chunk);
      this.outlet.push(chunk);
    }
  }

  #takeStderr(chunk: Uint8Array): void {
    const { stderr, maxBytes } = this.settings;
    this.#tellStderr(chunk);
    if (!stderr) return this.#tails.stderr.add(chunk);
    if (stderr.size + chunk.length <= maxBytes) stderr.add(chunk);
    else this.#overflow("standard error");
  }

  /** What the listener throws stops the child, and is the defect. */
  #tellStderr(chunk: Uint8Array | undefined): void {
    try {
      this.#stderrLines?.take(chunk);
    } catch (thrown) {
      this.#stderrLines = undefined;
      this.#failure ??= IO.promise(() => Promise.reject(thrown));
      this.#running!.child.stop();
    }
  }

  #overflow(what: string): void {
    const { maxBytes } = this.settings;
    const why = `it is larger than ${describeSize(maxBytes)}. Raise { maxBytes }, or use Process.readStream()`;
    this.#failure ??= IO.fail(tooLarge(cannotRead(this.spec, what), why, maxBytes));
    this.#running!.child.stop();
  }

  #end(): IO.AnyIO {
    const { spec, settings: { onEnd = failUnlessZero } } = this;
    this.#tellStderr(undefined);
    return this.#failure ?? pipe(
      awaitOwnSignal(this.#status),
      IO.flatMap(() => onEnd(this.#status, () => exitFailure(spec, this.#status, this.#tails))),
      IO.map(() => this.outlet.end()),
    );
  }
}

function failUnlessZero({ success }: Deno.CommandStatus, failure: () => ProcessError): IO.AnyIO {
  return success ? done : IO.fail(failure());
}

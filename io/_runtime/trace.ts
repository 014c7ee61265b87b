// Traces. When a generator that waits in `yield*` is closed, the language calls the inner iterator's `return` with the
// generator's frame on the stack. A stack that is captured there has the very line of that `yield*`. So work that
// succeeds pays nothing, and a failure pays for a capture. The dearer part, formatting, waits until `stack` is read.

import { closing } from "../../option/_shape/mod.ts";

const MOST_CAPTURES = 32;
/** Enough for a few bare generators that delegate to each other. */
const FRAMES_IN_A_CAPTURE = 6;

/** The frames at the end of a stack, after its message. */
const FRAMES = /(?:\n +at .*)+$/;
const OWN_FILE = /^(_internal|option|predicate|either|function|io|file|http)\/(?!.*_test)/;

/** The stack of one generator at the moment when it was closed. */
interface Capture {
  readonly stack?: string;
  /** The generator's number. One that was started later has a higher one. */
  readonly serial: number;
  readonly run: object;
  /** Whether it is of the code that awaited the run, and not of a generator. */
  readonly isCaller?: boolean;
}

/** The getter of a traced error's `stack`. It holds the captures, so that the error needs no field for them. */
type StackGetter = (() => string) & { captures?: Capture[] };

/** Closes a generator because of `error`, and adds the line of its `yield*` to the error's stack. */
export function closeTraced(generator: Generator, error: Error, serial: number, run: object): IteratorResult<unknown> {
  const captures = startTrace(error);
  if (captures.length < MOST_CAPTURES || endsOlderThan(captures, serial)) {
    closing.hook = (top) => {
      closing.hook = undefined;
      const capture = { serial, run };
      captureStack(capture, top);
      if (endsOlderThan(captures, serial) && isReused(captures, capture)) {
        while (endsOlderThan(captures, serial)) captures.pop();
      }
      if (captures.length < MOST_CAPTURES) captures.push(capture);
    };
  }
  try {
    return generator.return(undefined);
  } finally {
    closing.hook = undefined;
  }
}

/** Lets an error that replaces another start with that one's trace. */
export function inheritTrace<E>(error: E, from: unknown): E {
  const captures = capturesOf(from);
  if (captures && error !== from && error instanceof Error) startTrace(error).splice(0, Infinity, ...captures);
  return error;
}

/** Ends the trace of an error that is about to be thrown from `top`, with the frames of those who await that. */
export function endTrace(error: unknown, top: (...args: never) => unknown): void {
  if (!(error instanceof Error)) return;
  const captures = startTrace(error);
  if (!capturesOf(error)) return;
  if (captures.at(-1)?.isCaller) captures.pop();
  const caller = { serial: 0, run: {}, isCaller: true };
  captureStack(caller, top);
  captures.push(caller);

  // Deno reports an error with the frames that it was made with, and shows its `stack` only if it has none. So the
  // text is kept, by reading it, and the frames are replaced by none.
  const traced = Object.getOwnPropertyDescriptor(error, "stack")!;
  void error.stack;
  captureStack(error, top, 0);
  void error.stack;
  Object.defineProperty(error, "stack", traced);
}

/** The frames in an error's stack, if it has passed through a generator. */
export function tracedFrames(error: unknown): string[] {
  if (!capturesOf(error)) return [];
  return framesIn((error as Error).stack ?? "").split("\n").slice(1);
}

/** An error on its way out meets ever older generators. A younger one may mean that it is being used again. */
function endsOlderThan(captures: readonly Capture[], serial: number): boolean {
  const last = captures.at(-1);
  return last !== undefined && last.serial <= serial;
}

/** Whether the error has been in another run, or has passed this very line before, as under `retry`. */
function isReused(captures: readonly Capture[], latest: Capture): boolean {
  return captures.some((old) => old.run !== latest.run || framesOf(old)[0] === framesOf(latest)[0]);
}

function captureStack(target: object, top: (...args: never) => unknown, frames = FRAMES_IN_A_CAPTURE): void {
  const limit = Error.stackTraceLimit;
  // Unlike an assignment, this does not throw if `Error` is frozen.
  Reflect.set(Error, "stackTraceLimit", frames);
  Error.captureStackTrace?.(target, top);
  Reflect.set(Error, "stackTraceLimit", limit);
}

function capturesOf(error: unknown): Capture[] | undefined {
  if (!(error instanceof Error)) return undefined;
  const getter: StackGetter | undefined = Object.getOwnPropertyDescriptor(error, "stack")?.get;
  return getter?.captures;
}

/** Gives the captures that an error's `stack` shows, and first makes it show them if it does not yet. */
function startTrace(error: Error): Capture[] {
  const known = capturesOf(error);
  if (known) return known;
  // V8 has a getter there, so this formats nothing yet.
  const original = Object.getOwnPropertyDescriptor(error, "stack");
  const captures: Capture[] = [];
  let text: unknown;
  const get: StackGetter = () => {
    text ??= original?.get?.call(error) ?? original?.value ?? error;
    return withFrames(String(text), captures.flatMap(framesOf));
  };
  get.captures = captures;
  function set(stack: unknown): void {
    text = stack;
    captures.length = 0;
  }
  // It does nothing to an error that is frozen.
  Reflect.defineProperty(error, "stack", { configurable: true, get, set });
  return captures;
}

function framesIn(stack: string): string {
  return FRAMES.exec(stack)?.[0] ?? "";
}

/** The frames that a capture adds. Those of generators are known by having been called by a generator's `return`. */
function framesOf({ stack = "", isCaller }: Capture): string[] {
  return stack.match(isCaller ? /\n +at .*:\d+\)?$/gm : /\n +at .*(?=\n.*return \(<)/g) ?? [];
}

/** Keeps the user's frames of where the error was made, up to the run loop, and adds those of the generators. */
function withFrames(stack: string, passed: string[]): string {
  const root = libraryRoot();
  const frames = framesIn(stack);
  const message = stack.slice(0, stack.length - frames.length);
  const [aboveRunLoop = ""] = root === undefined ? [frames] : frames.split(`${root}io/_runtime/fiber`);
  const passedLines = passed.map(withoutColumn);
  const made = (aboveRunLoop.match(/\n.*:\d+\)?$/gm) ?? []).filter((frame) =>
    !passedLines.includes(withoutColumn(frame))
  );
  return message + [...made, ...passed].filter((frame) => isUsers(frame, root)).join("");
}

function withoutColumn(frame: string): string {
  return frame.replace(/:\d+\)?$/, "");
}

/** The URL of the library's folder. A bundle has none, and there our frames cannot be told from the user's. */
function libraryRoot(): string | undefined {
  // A classic script has no URL at all.
  const url: string | undefined = import.meta.url;
  return url?.includes("io/_runtime/") ? url.slice(0, url.lastIndexOf("io/_runtime/")) : undefined;
}

function isUsers(frame: string, root: string | undefined): boolean {
  if (/[ (](ext|node):/.test(frame)) return false;
  return root === undefined || !OWN_FILE.test(frame.split(root)[1] ?? "");
}

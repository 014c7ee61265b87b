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

/** Takes the library's frames out of the stack of an error, even if it has passed through no generator. */
export function hideOwnFrames(error: Error): void {
  startTrace(error);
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
  return captures.some((old) => old.run !== latest.run || generatorFrames(old)[0] === generatorFrames(latest)[0]);
}

function captureStack(target: object, top: () => unknown): void {
  const limit = Error.stackTraceLimit;
  // Unlike an assignment, this does not throw if `Error` is frozen.
  Reflect.set(Error, "stackTraceLimit", FRAMES_IN_A_CAPTURE);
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
  let assigned: unknown;
  const get: StackGetter = () => {
    const stack = assigned ?? original?.get?.call(error) ?? original?.value ?? error;
    return withFrames(String(stack), captures.flatMap(generatorFrames));
  };
  get.captures = captures;
  function set(stack: unknown): void {
    assigned = stack;
    captures.length = 0;
  }
  // It does nothing to an error that is frozen.
  Reflect.defineProperty(error, "stack", { configurable: true, get, set });
  return captures;
}

function framesIn(stack: string): string {
  return FRAMES.exec(stack)?.[0] ?? "";
}

/** The frames that were called by a generator's `return`, which are those of generators. */
function generatorFrames({ stack = "" }: Capture): string[] {
  return stack.match(/\n +at .*(?=\n.*return \(<)/g) ?? [];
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

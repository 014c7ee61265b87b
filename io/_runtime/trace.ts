// Traces. When a generator that waits in `yield*` is closed, the language calls the inner iterator's `return` with the
// generator's frame on the stack. A stack that is captured there has the very place of that `yield*`. So work that
// succeeds pays nothing, and a failure pays for a capture. The dearer part, formatting, waits until `stack` is read.

import { closing } from "../../option/_shape/mod.ts";

const MOST_PLACES = 32;

/** The library's own files, by their folder. In a bundle they cannot be told from the user's. */
const [ROOT, IS_APART] = /* @__PURE__ */ import.meta.url.split("io/_runtime");

/** Where one generator was when it was closed. */
interface Place {
  readonly stack?: string;
  /** The generator's number. One that was started later has a higher one. */
  readonly born: number;
  readonly run: object;
}

/** How an error's `stack` is defined. Our getter holds the places, since a WeakMap would keep the collector busy. */
function stackOf(error: unknown): (PropertyDescriptor & { get?: { places?: Place[] } }) | undefined {
  return error instanceof Error ? Object.getOwnPropertyDescriptor(error, "stack") : undefined;
}

/** Closes a generator because of `error`, and adds the generator's place to the error's stack. */
export function closeTraced(generator: Generator, error: Error, born: number, run: object): IteratorResult<unknown> {
  const places = traceOf(error);
  // An error on its way out meets ever older generators. A younger one may mean that it is being used again.
  const isYounger = places.at(-1)?.born! <= born;
  if (isYounger || places.length < MOST_PLACES) {
    closing.hook = (top) => {
      closing.hook = undefined;
      const place = { born, run };
      const limit = Error.stackTraceLimit;
      // Enough for a few bare generators that delegate to each other.
      Error.stackTraceLimit = 6;
      Error.captureStackTrace?.(place, top);
      Error.stackTraceLimit = limit;
      if (isYounger && places.some((old) => old.run !== run || linesOf(old)[0] === linesOf(place)[0])) {
        while (places.at(-1)?.born! <= born) places.pop();
      }
      if (places.length < MOST_PLACES) places.push(place);
    };
  }
  try {
    return generator.return(undefined);
  } finally {
    closing.hook = undefined;
  }
}

/** Lets an error that takes the place of another start with that one's places. */
export function inheritTrace<E>(error: E, from: unknown): E {
  const places = stackOf(from)?.get?.places;
  if (places && error !== from && error instanceof Error) traceOf(error).splice(0, Infinity, ...places);
  return error;
}

/** The frames in an error's stack, if it has passed through a generator. */
export function tracedFrames(error: unknown): string[] {
  return stackOf(error)?.get?.places && (error as Error).stack?.match(/(?:\n +at .*)+$/)?.[0].split("\n").slice(1) ||
    [];
}

function traceOf(error: Error): Place[] {
  // V8 has a getter there, so this formats nothing yet.
  const own = stackOf(error);
  if (own?.get?.places) return own.get.places;
  const places: Place[] = [];
  let assigned: unknown;
  const get = () => withPlaces(`${assigned ?? own?.get?.call(error) ?? own?.value ?? error}`, places.flatMap(linesOf));
  get.places = places;
  // It does nothing to an error that is frozen.
  Reflect.defineProperty(error, "stack", {
    configurable: true,
    get,
    set(stack) {
      assigned = stack;
      places.length = 0;
    },
  });
  return places;
}

/** The frames that were called by a generator's `return`, which are those of generators. */
function linesOf({ stack = "" }: Place): string[] {
  return stack.match(/\n +at .*(?=\n.*return \(<)/g) ?? [];
}

/** Keeps the user's frames of the place where the error was made, up to the run loop, and adds the others. */
function withPlaces(stack: string, places: string[]): string {
  const [frames = ""] = stack.match(/(?:\n +at .*)+$/) ?? [];
  const lineOf = (frame: string) => frame.replace(/:\d+\)?$/, "");
  const made = (frames.split(`${ROOT}io/_runtime/fiber`)[0]!.match(/\n.*:\d+\)?$/gm) ?? [])
    .filter((frame) => !places.some((place) => lineOf(place) === lineOf(frame)));
  return stack.slice(0, stack.length - frames.length) + [...made, ...places].filter(isUsers).join("");
}

function isUsers(frame: string): boolean {
  return !/[ (](ext|node):/.test(frame) &&
    !(IS_APART && /^(option|predicate|either|function|io|file|http)\/(?!.*_test)/.test(frame.split(ROOT!)[1]!));
}

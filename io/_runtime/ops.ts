// What a step can be. This file imports nothing, so that a bundler writes the numbers in place of their names.

// The four ways to end. Such a step is called an exit, and its `data` is the value, error, thrown value or reason.
export const SUCCESS = 0;
export const FAILURE = 1;
export const DEFECT = 2;
export const CANCELLED = 3;
/** `fn()` gives the value. */
export const SYNC = 4;
/** `fn(fiber)` gives the step to go on with. `data` is `MAY_RECUR` if that step is a user's. */
export const SUSPEND = 5;
export const MAY_RECUR = true;
/** `fn(context)` gives a promise. `data`, if any, turns its rejection into a failure. */
export const PROMISE = 6;
/** `fn(resume, fiber)` starts to wait. See `wait`. */
export const WAIT = 7;
/** `fn(...data)` gives a generator. */
export const GENERATE = 8;
// These run the step in `data`, and wait on the fiber's stack for its outcome.
export const MAP = 9;
export const FLAT_MAP = 10;
export const CATCH = 11;
// These exist only on the stack.
/** `data` is a running generator, and `fn` its number, which is negated once its forks have been stopped. */
export const GENERATOR = 12;
/** `fn(exit)` sees any exit, and gives the step to go on with. */
export const GUARD = 13;

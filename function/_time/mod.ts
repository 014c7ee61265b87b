// The one clock, timers of any length, and the async context of a call that comes later. For `function` and every
// directory after it.

export { activeClock, afterTurn, now } from "./clock.ts";
export { inThisContext } from "./context.ts";
export { beats, startTimer } from "./timer.ts";

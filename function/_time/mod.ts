// Timers of any length. For `function` and every directory after it.

export { beats, startTimer } from "./timer.ts";

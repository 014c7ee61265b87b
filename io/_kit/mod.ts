// What several modules build from the public operations of IO. A user could write each of these. For the sub-modules of
// `io`, and every directory after it.

export type { Without } from "../environment.ts";
export type { RunArguments } from "../run.ts";
export { PendingRead } from "./pending.ts";
export { validate } from "./validate.ts";

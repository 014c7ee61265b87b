// What the modules on top of IO share. The files here are built from public operations. This file also passes on the few
// internals of `io/*.ts` that they need: spans of their own, what `cached` keeps and the scope that it respects, and what `main` prints
// and has heard. For the sub-modules of `io`, and every directory after it.

import { type IO, succeed } from "../mod.ts";

export { askInScope, hasForgotten, SCOPE } from "../cached.ts";
export type { Fitting, Without } from "../environment.ts";
export { describeFailure, wasInterruptedSince } from "../main.ts";
export type { RunArguments } from "../run.ts";
export { activeSpan, clientSpan, keepingSpan, serverSpan, type Span, SPAN_MESSAGE, tracing } from "../span.ts";
export { handOver } from "./hand_over.ts";
export { PendingRead } from "./pending.ts";
export { validate } from "./validate.ts";

/** Succeeds with nothing. */
export const done: IO<never, undefined> = /* @__PURE__ */ succeed(undefined);

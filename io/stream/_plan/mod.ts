// A Stream and a Sink at run time: a source that is pulled, and a drain that is written to. For `io/stream`, and for
// the modules that stream from files, sockets and the like.

export { openSink, SinkPlan } from "./drain.ts";
export { BATCH, open, type Outlet, Plan, produce, type Producer, runEach, type Source, transform } from "./source.ts";
export { decoding, type LineOptions, splitLines } from "./text.ts";

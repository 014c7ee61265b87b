import { inspect } from "./_host.ts";
import { tracedFrames } from "./_runtime/mod.ts";

/** A failure as it is read best: its message, then its causes, and then, with `trace`, its stack frames. */
export function describeFailure(failure: unknown, trace: boolean): string {
  if (Array.isArray(failure) && failure.length > 0) {
    return failure.map((each) => describeFailure(each, trace)).join("\n");
  }
  let text = `error: ${messageOf(failure)}`;
  const seen = new Set([failure]);
  for (let cause = causeOf(failure); cause !== undefined && !seen.has(cause); cause = causeOf(cause)) {
    seen.add(cause);
    // A message often quotes its cause already.
    const message = messageOf(cause);
    if (!text.includes(message)) text += `\n  caused by: ${message}`;
  }
  // A cause's frames lie further in. Those that the error around it has too are shown once.
  let frames: string[] = [];
  for (const error of trace ? seen : []) {
    const outer = frames;
    frames = [...tracedFrames(error).filter((frame) => !outer.includes(frame)), ...outer];
  }
  return [text, ...frames].join("\n");
}

function causeOf(error: unknown): unknown {
  return (error as { cause?: unknown } | null | undefined)?.cause;
}

function messageOf(error: unknown): string {
  if (typeof error === "string") return error;
  const { message } = Object(error);
  if (typeof message === "string" && message !== "") return message;
  if (!(error instanceof Error)) return inspect(error);
  const { _tag, ...fields } = error as { _tag?: string };
  return Object.keys(fields).length > 0 ? `${error.name} ${inspect(fields)}` : error.name;
}

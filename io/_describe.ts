/** A failure as the user of a script should read it: messages and causes, and no stacks. */
export function describeFailure(failure: unknown): string {
  if (Array.isArray(failure) && failure.length > 0) return failure.map(describeFailure).join("\n");
  let text = `error: ${messageOf(failure)}`;
  const seen = new Set([failure]);
  for (let cause = causeOf(failure); cause !== undefined && !seen.has(cause); cause = causeOf(cause)) {
    seen.add(cause);
    // A message often quotes its cause already.
    const message = messageOf(cause);
    if (!text.includes(message)) text += `\n  caused by: ${message}`;
  }
  return text;
}

function causeOf(error: unknown): unknown {
  return (error as { cause?: unknown } | null | undefined)?.cause;
}

function messageOf(error: unknown): string {
  if (typeof error === "string") return error;
  const { message } = Object(error);
  if (typeof message === "string" && message !== "") return message;
  if (!(error instanceof Error)) return Deno.inspect(error);
  const { _tag, ...fields } = error as { _tag?: string };
  return Object.keys(fields).length > 0 ? `${error.name} ${Deno.inspect(fields)}` : error.name;
}

import { bare, exportOf, type FunctionNode, parentOf } from "./_bindings.ts";

/** The module whose `gen` or `fn` a generator is given to: `io`, `either` or `option`. */
export function driverOf(fn: FunctionNode | undefined, file: string): string | undefined {
  const call = fn?.generator ? parentOf(fn) : undefined;
  if (call?.type !== "CallExpression") return undefined;
  return /^(io|either|option)\.(gen|fn)$/.exec(exportOf(bare(call.callee), file) ?? "")?.[1];
}

import { builtin } from "../../_internal/mod.ts";

interface AsyncHooks {
  readonly AsyncResource: new (type: string) => { runInAsyncScope<A>(fn: () => A): A };
}

/**
 * Makes `fn` run in the present async context, whoever calls it. The first use loads `node:async_hooks`, which takes a
 * while, so this is for calls that cannot wait for a promise. A browser has no such context.
 */
export function inThisContext<A>(fn: () => A): () => A {
  const hooks = builtin<AsyncHooks>("node:async_hooks");
  const resource = hooks && new hooks.AsyncResource("penstock");
  return resource ? () => resource.runInAsyncScope(fn) : fn;
}

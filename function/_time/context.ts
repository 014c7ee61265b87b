interface AsyncHooks {
  readonly AsyncLocalStorage: { snapshot(): <A>(fn: () => A) => A };
}

let hooks: AsyncHooks | undefined;

/**
 * Makes `fn` run in the present async context, whoever calls it. The first use loads `node:async_hooks`, which takes a
 * while, so this is for calls that cannot wait for a promise. A browser has no such context.
 */
export function inThisContext<A>(fn: () => A): () => A {
  const host = globalThis as { process?: { getBuiltinModule?(name: string): unknown } };
  hooks ??= host.process?.getBuiltinModule?.("node:async_hooks") as AsyncHooks | undefined;
  const enter = hooks?.AsyncLocalStorage.snapshot();
  return enter ? () => enter(fn) : fn;
}

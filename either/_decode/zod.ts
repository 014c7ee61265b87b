// Zod's `~standard.validate` first tries a schema without waiting, drops the promise of a check that gives one, and
// starts again. Even when it waits, it drops the promises of a value's other checks once one has rejected. Nobody
// handles a dropped promise, so its rejection ends the process. Waiting always would be slower, and no cure. So a schema
// is looked through once, and the parts of it that call the user's functions are wrapped, to mark promises as handled.

import type { SchemaIssue, SchemaResult, StandardSchema } from "../schema.ts";

type Parts = Record<string, unknown>;

/** What matters here of a schema or a check. Zod 4 has `_zod`, and Zod 3 has `_def` alone. */
interface Node {
  readonly _zod?: Parts & { readonly def: Parts };
  readonly _def?: Parts;
  safeParseAsync?(value: unknown): Promise<{ data?: unknown; error?: { issues: readonly SchemaIssue[] } }>;
}

/** A function that makes a lazy schema of itself has no end. */
const MOST_NODES = 10_000;

/** The schemas that have been looked through, and whether each is known to wait. */
const waits: WeakMap<Node, boolean> = /* @__PURE__ */ new WeakMap();
const guards: WeakSet<object> = /* @__PURE__ */ new WeakSet();
/** The schema whose `validate` is running. */
let applying: Node | undefined;

/** Applies a Zod schema so that no rejection goes unhandled. One that is known to wait runs its checks once. */
export function applyZod(
  schema: StandardSchema<unknown> & Node,
  value: unknown,
  canWait: boolean,
): SchemaResult | Promise<SchemaResult> {
  if ((waits.get(schema) ?? lookThrough(schema)) && canWait && schema.safeParseAsync) {
    return schema.safeParseAsync(value).then(({ data, error }) => error ? { issues: error.issues } : { value: data });
  }
  const outer = applying;
  applying = schema;
  try {
    return schema["~standard"].validate(value);
  } finally {
    applying = outer;
  }
}

function lookThrough(schema: Node): boolean {
  let mayWait = false;
  let isCompiled = false;
  let callsUser = false;
  const nodes = new Set([schema]);
  for (const node of nodes) {
    if (guardNode(node)) mayWait = true;
    isCompiled ||= Object(node._zod?.bag).fallbackRun !== undefined;
    callsUser ||= node._zod?.def.fn !== undefined || node._zod?.def.transform !== undefined;
    if (nodes.size < MOST_NODES) { for (const child of childrenOf(node)) nodes.add(child); }
  }
  // Compiled code calls the user's functions directly, past the guards. It is left out when Zod is told to wait.
  mayWait ||= isCompiled && callsUser;
  waits.set(schema, mayWait);
  return mayWait;
}

/** Tells whether the node is to be waited for from the start. Zod 3 drops nothing when it waits, and is not guarded. */
function guardNode({ _zod, _def }: Node): boolean {
  if (!_zod) return _def?.typeName === "ZodEffects" || _def?.typeName === "ZodPromise";
  const { check, transform, fn, type } = _zod.def;
  if (check === "custom") guard(_zod, "check");
  if (transform !== undefined || type === "promise") guard(_zod, "run");
  if (type === "transform") guard(_zod.def, "transform");
  return [fn, transform].some((each) => Object.prototype.toString.call(each) === "[object AsyncFunction]");
}

/** Whoever waits for a promise of the method still gets its rejection. */
function guard(holder: Parts, name: string): void {
  const method = holder[name];
  if (typeof method !== "function" || guards.has(method)) return;
  function guarded(this: unknown, input: unknown, context?: { async?: boolean }): unknown {
    const result = (method as typeof guarded).call(this, input, context);
    if (!(result instanceof Promise)) return result;
    result.catch(() => {});
    if (!applying) return result;
    waits.set(applying, true);
    // Zod gives up on any throw, and starts again. Otherwise it would first make more promises of this one.
    if (context?.async === false) throw new TypeError("The schema has to wait");
    return result;
  }
  guards.add(guarded);
  Reflect.set(holder, name, guarded);
}

function childrenOf({ _zod, _def }: Node): Node[] {
  const def = _zod?.def ?? _def ?? {};
  // Getters are left alone, since that of a default calls the user's function.
  const parts = Object.values(Object.getOwnPropertyDescriptors(def)).flatMap(({ value }) => value);
  try {
    parts.push(...Object.values((typeof def.shape === "function" ? def.shape() : def.shape) ?? {}));
    if (typeof def.getter === "function") parts.push(_zod?.innerType ?? def.getter());
  } catch {
    // A part that cannot be made yet is for Zod to report, if the data leads there.
  }
  return parts.filter((part) => part?._zod || part?._def);
}

import { checkDuration } from "../../either/_message/mod.ts";
import { type Either, right } from "../../either/mod.ts";
import * as IO from "../../io/mod.ts";
import {
  type Action,
  call,
  checkOptions,
  itemsOf,
  type Message,
  onObject,
  refused,
  SELECTION,
  type Selection,
  selectorsOf,
} from "./_client/mod.ts";
import type { Env } from "./client.ts";
import type { Failure, KubeError } from "./error.ts";
import type { Kind, KubeObject, Ref } from "./kind.ts";

/** How to delete an object. */
export interface DeleteOptions {
  /** Whether the server only says what it would do. The default is `false`. */
  readonly dryRun?: boolean | undefined;
  /** What must still hold, or the reason of the failure is `Conflict`. One that is there but `undefined` is refused. */
  readonly preconditions?:
    | { readonly uid?: string | undefined; readonly resourceVersion?: string | undefined }
    | undefined;
  /** What happens to the objects that it owns. The default depends on the kind. */
  readonly propagationPolicy?: "Background" | "Foreground" | "Orphan" | undefined;
  /** The milliseconds that a pod gets to stop, rounded up to seconds. The default is its own. */
  readonly gracePeriod?: number | undefined;
}

/** Which objects to delete, and how. A kind that has namespaces needs a `namespace`. */
export interface DeleteAllOptions extends Selection, Omit<DeleteOptions, "preconditions"> {
  /** Must be `true` if there is no selector, or one is empty or `undefined`. */
  readonly all?: boolean | undefined;
}

/**
 * Asks for an object to be deleted. One with finalizers, or a pod that is running, stays for a while.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import * as Kube from "@penstock/fp/http/kube";
 * import { assertEquals } from "@std/assert";
 *
 * const pods = Kube.kind({ version: "v1", kind: "Pod", plural: "pods", namespaced: true });
 * const env = { kube: Kube.fakeClient([{ apiVersion: "v1", kind: "Pod", metadata: { name: "web" } }]) };
 * assertEquals(await IO.run(Kube.delete(pods, { name: "web" }), { env }), Either.right(undefined));
 * ```
 */
export function deleteObject(kind: Kind<KubeObject>, ref: Ref, options: DeleteOptions = {}): IO.IO<Failure, void, Env> {
  const action = onObject("delete", kind, ref);
  const message = messageOf(action, options, ["preconditions"]);
  return IO.gen(function* () {
    yield* call(action, yield* message);
  });
}

/**
 * Deletes the objects that the selectors match, in one namespace, and gives them.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import * as Kube from "@penstock/fp/http/kube";
 * import { assert, assertEquals } from "@std/assert";
 *
 * const pods = Kube.kind({ version: "v1", kind: "Pod", plural: "pods", namespaced: true });
 * const env = { kube: Kube.fakeClient([{ apiVersion: "v1", kind: "Pod", metadata: { name: "web" } }]) };
 * assert(Either.isLeft(await IO.run(Kube.deleteAllOf(pods, { namespace: "default", labelSelector: "" }), { env })));
 * assertEquals(Either.getOrThrow(await IO.run(Kube.deleteAllOf(pods, { namespace: "default", all: true }), { env })).length, 1);
 * ```
 */
export function deleteAllOf<T extends KubeObject>(
  kind: Kind<T>,
  options: DeleteAllOptions = {},
): IO.IO<Failure, T[], Env> {
  const action: Action = { verb: "delete", kind, on: "namespace", namespace: options.namespace };
  const message = messageOf(action, options, [...SELECTION, "all"]);
  return IO.gen(function* () {
    const selectors = yield* selectorsOf(action, options);
    const given = ["labelSelector", "fieldSelector"].filter((key) => key in options);
    if (Object.keys(selectors).length < Math.max(1, given.length) && options.all !== true) {
      return yield* refused(action, "a selector is missing or empty. To delete without it, pass { all: true }");
    }
    if (kind.namespaced && action.namespace === undefined) return yield* refused(action, "it needs a { namespace }");
    const { query, ...rest } = yield* message;
    return itemsOf(kind, yield* call<{ items?: T[] }>(action, { ...rest, query: { ...query, ...selectors } }));
  });
}

function messageOf(action: Action, options: DeleteOptions, alsoKnown: string[]): Either<KubeError, Message> {
  const { preconditions, propagationPolicy, gracePeriod } = options;
  checkOptions(options, ...alsoKnown, "dryRun", "propagationPolicy", "gracePeriod");
  checkOptions(preconditions ?? {}, "uid", "resourceVersion");
  if (gracePeriod !== undefined) checkDuration("gracePeriod", gracePeriod);
  if (preconditions && !Object.values(preconditions).every(Boolean)) {
    return refused(action, "a precondition has no value");
  }
  const dryRun = options.dryRun ? ["All"] : undefined;
  const gracePeriodSeconds = gracePeriod === undefined ? undefined : Math.ceil(gracePeriod / 1000);
  // Where there is a body, the server reads dryRun from that alone.
  return right({
    method: "DELETE",
    query: { dryRun },
    body: { dryRun, preconditions, propagationPolicy, gracePeriodSeconds },
  });
}

import { exponential, fromEither, type IO, retry, type RetryOptions } from "../../io/mod.ts";
import { onObject, refused, typed } from "./_client/mod.ts";
import { write, type WriteOptions } from "./_write.ts";
import type { Env } from "./client.ts";
import { type Failure, KubeError } from "./error.ts";
import type { Kind, KubeObject } from "./kind.ts";

/**
 * Makes an object, and gives it as the server stored it.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import * as Kube from "@penstock/fp/http/kube";
 * import { assert } from "@std/assert";
 *
 * const pods = Kube.kind({ version: "v1", kind: "Pod", plural: "pods", namespaced: true });
 * const made = await IO.run(Kube.create(pods, { metadata: { name: "web" } }), { env: { kube: Kube.fakeClient() } });
 * assert(Either.getOrThrow(made).metadata?.uid);
 * ```
 */
export function create<T extends KubeObject>(
  kind: Kind<T>,
  object: NoInfer<T>,
  options: WriteOptions = {},
): IO<Failure, T, Env> {
  const action = onObject("create", kind, object?.metadata, "namespace");
  // The server would answer 500.
  if (object?.metadata?.resourceVersion) {
    return fromEither(refused(action, "it has a resourceVersion. Remove that, or use update"));
  }
  return write(action, { method: "POST", body: typed(kind, object) }, options);
}

/**
 * Replaces an object. If it has changed since its `resourceVersion`, the reason of the failure is `Conflict`. With no
 * `resourceVersion`, most built-in kinds are overwritten, and a custom resource is refused.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import * as Kube from "@penstock/fp/http/kube";
 * import { assert } from "@std/assert";
 *
 * const pods = Kube.kind({ version: "v1", kind: "Pod", plural: "pods", namespaced: true });
 * const env = { kube: Kube.fakeClient([{ apiVersion: "v1", kind: "Pod", metadata: { name: "web" } }]) };
 * assert(Either.isLeft(await IO.run(Kube.update(pods, { metadata: { name: "web", resourceVersion: "999" } }), { env })));
 * ```
 */
export function update<T extends KubeObject>(
  kind: Kind<T>,
  object: NoInfer<T>,
  options: WriteOptions = {},
): IO<Failure, T, Env> {
  return write(onObject("update", kind, object?.metadata), { method: "PUT", body: typed(kind, object) }, options);
}

/**
 * Works as {@link update}, and changes only the `status`, which `update` leaves alone.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import * as Kube from "@penstock/fp/http/kube";
 * import { assertEquals } from "@std/assert";
 *
 * const pods = Kube.kind({ version: "v1", kind: "Pod", plural: "pods", namespaced: true });
 * const env = { kube: Kube.fakeClient([{ apiVersion: "v1", kind: "Pod", metadata: { name: "web" } }]) };
 * const pod = await IO.run(Kube.statusUpdate(pods, { metadata: { name: "web" }, status: { phase: "Running" } }), { env });
 * assertEquals(Either.getOrThrow(pod).status, { phase: "Running" });
 * ```
 */
export function statusUpdate<T extends KubeObject>(
  kind: Kind<T>,
  object: NoInfer<T>,
  options: WriteOptions = {},
): IO<Failure, T, Env> {
  return write(onObject("update the status of", kind, object?.metadata, "status"), {
    method: "PUT",
    body: typed(kind, object),
  }, options);
}

/**
 * Runs the work again after a `Conflict`: by default 5 times, with a short jittered backoff. The work must read the
 * object afresh. A conflict with another manager's field would not pass, and is not retried.
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import * as Kube from "@penstock/fp/http/kube";
 * import { assert } from "@std/assert";
 *
 * const pods = Kube.kind({ version: "v1", kind: "Pod", plural: "pods", namespaced: true });
 * const env = { kube: Kube.fakeClient([{ apiVersion: "v1", kind: "Pod", metadata: { name: "web" } }]) };
 * const touch = pipe(
 *   Kube.get(pods, { name: "web" }),
 *   IO.flatMap((pod) => Kube.update(pods, { ...pod, spec: { hostname: crypto.randomUUID() } })),
 *   Kube.retryOnConflict(),
 * );
 * assert(Either.isRight(await IO.run(IO.all([touch, touch]), { env })));
 * ```
 */
export function retryOnConflict(
  options: Omit<RetryOptions, "while"> = {},
): <E, A, R>(self: IO<E, A, R>) => IO<E, A, R> {
  const { times = 5, delay = exponential({ base: 20, max: 1_000 }) } = options;
  const isConflict = (error: unknown) =>
    error instanceof KubeError && error.reason === "Conflict" &&
    !error.details.causes?.some(({ reason }) => reason === "FieldManagerConflict");
  return retry({ times, delay, while: isConflict });
}

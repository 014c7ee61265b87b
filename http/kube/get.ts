import { pipe } from "../../function/mod.ts";
import { catchIf, type IO, map, succeed } from "../../io/mod.ts";
import { none, type Option, some } from "../../option/mod.ts";
import { ABOUT_ANOTHER, call, onObject } from "./_client/mod.ts";
import type { Env } from "./client.ts";
import { type Failure, KubeError } from "./error.ts";
import type { Kind, KubeObject, Ref } from "./kind.ts";

/**
 * Reads an object.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import * as Kube from "@penstock/fp/http/kube";
 * import { assertEquals } from "@std/assert";
 *
 * const pods = Kube.kind({ version: "v1", kind: "Pod", plural: "pods", namespaced: true });
 * const env = { kube: Kube.fakeClient([{ apiVersion: "v1", kind: "Pod", metadata: { name: "web" } }]) };
 * assertEquals(Either.getOrThrow(await IO.run(Kube.get(pods, { name: "web" }), { env })).metadata?.namespace, "default");
 * ```
 */
export function get<T extends KubeObject>(kind: Kind<T>, ref: Ref): IO<Failure, T, Env> {
  return call(onObject("get", kind, ref), { method: "GET" });
}

/**
 * Reads an object, or gives None if just that object is missing. An unknown kind and a 403 stay failures.
 *
 * @example
 * ```ts
 * import { Either, IO, Option } from "@penstock/fp";
 * import * as Kube from "@penstock/fp/http/kube";
 * import { assertEquals } from "@std/assert";
 *
 * const pods = Kube.kind({ version: "v1", kind: "Pod", plural: "pods", namespaced: true });
 * const env = { kube: Kube.fakeClient() };
 * assertEquals(await IO.run(Kube.getOption(pods, { name: "web" }), { env }), Either.right(Option.none));
 * ```
 */
export function getOption<T extends KubeObject>(kind: Kind<T>, ref: Ref): IO<Failure, Option<T>, Env> {
  return ignoreNotFound(get(kind, ref));
}

/**
 * Turns a value into a Some, and into None the failure that says that the object of an operation is missing.
 *
 * @example
 * ```ts
 * import { Either, IO, Option } from "@penstock/fp";
 * import * as Kube from "@penstock/fp/http/kube";
 * import { assertEquals } from "@std/assert";
 *
 * const pods = Kube.kind({ version: "v1", kind: "Pod", plural: "pods", namespaced: true });
 * const gone = Kube.ignoreNotFound(Kube.delete(pods, { name: "web" }));
 * assertEquals(await IO.run(gone, { env: { kube: Kube.fakeClient() } }), Either.right(Option.none));
 * ```
 */
export function ignoreNotFound<E, A, R>(self: IO<E, A, R>): IO<E, Option<A>, R> {
  const isMissing = (error: unknown) =>
    error instanceof KubeError && error.reason === "NotFound" && !!error.details.name && !(ABOUT_ANOTHER in error);
  return pipe(self, map(some), catchIf(isMissing, () => succeed(none)));
}

// What an operation is aimed at, and the path for that. Escaping a name is not enough: `fetch` resolves `..`, the server
// takes `%2F` for a slash, and with an empty name the request is for the whole collection.

import { quote } from "../../../either/_message/mod.ts";
import { type Either, left, right } from "../../../either/mod.ts";
import { KubeError } from "../error.ts";
import type { Kind, KubeObject, Ref } from "../kind.ts";

export interface Action extends Ref {
  /** As a message names it. */
  readonly verb: string;
  readonly kind: Kind<KubeObject>;
  /** One object, the collection in one namespace, or the collection in all of them if none is named. */
  readonly on: "object" | "status" | "namespace" | "everywhere";
}

const STRAY = /^(dry.?run|name.?space|ns|preconditions|propagationPolicy|gracePeriod)$/i;

/** Throws for an option that is not known. Passing over a misspelt one could write, select or connect wrongly. */
export function checkOptions(options: object, ...known: string[]): void {
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown) throw new TypeError(`${unknown} is not an option here. They are ${known.join(", ")}`);
}

/** Throws now for a handler that would throw at the first trouble. */
export function checkHandler(name: string, handler: unknown): void {
  if (handler !== undefined && typeof handler !== "function") throw new TypeError(`${name} must be a function`);
}

/** The action on one object. */
export function onObject(
  verb: string,
  kind: Kind<KubeObject>,
  ref: Ref | undefined,
  on: Action["on"] = "object",
): Action {
  // With `{ name, dryRun: true }` the write would really happen, and with `nameSpace` it would hit another object.
  const stray = Object.keys(ref ?? {}).find((key) => STRAY.test(key) && key !== "namespace");
  if (stray) throw new TypeError(`${stray} does not belong beside a name. Options go in the last argument`);
  return { verb, kind, on, name: ref?.name, namespace: ref?.namespace };
}

/** The start of a message, as in `Cannot get ConfigMap "web" in "prod"`. */
export function cannot({ verb, kind, name, namespace }: Action): string {
  const what = name === undefined ? kind.plural : `${kind.kind} ${quote(name)}`;
  return `Cannot ${verb} ${what}${namespace === undefined ? "" : ` in ${quote(namespace)}`}`;
}

/** The failure of an action, with the HTTP status and the reason that it counts as. */
export function errorOf(action: Action, why: string, code: number, reason: string): KubeError {
  return new KubeError(`${cannot(action)}: ${why}`, { code, reason });
}

/** The failure of an action for which no request is sent. */
export function refused(action: Action, why: string, reason = "Refused"): Either<KubeError, never> {
  return left(errorOf(action, why, 0, reason));
}

export function pathOf(action: Action): Either<KubeError, string> {
  const { kind, on, name, namespace } = action;
  const isNamed = on === "object" || on === "status";
  const rule = 'must not be missing, empty, "." or "..", or have a / or a % in it';
  if ((isNamed || name !== undefined) && !isSegment(name)) return refused(action, `its name ${rule}`);
  if (namespace !== undefined && !isSegment(namespace)) return refused(action, `its namespace ${rule}`);
  if (namespace !== undefined && !kind.namespaced) return refused(action, `${kind.plural} are not in namespaces`);
  return right([
    `${kind.group ? "apis" : "api"}/${kind.apiVersion}`,
    ...namespace === undefined ? [] : ["namespaces", encodeURIComponent(namespace)],
    kind.plural,
    ...isNamed ? [encodeURIComponent(name!)] : [],
    ...on === "status" ? ["status"] : [],
  ].join("/"));
}

function isSegment(text: unknown): boolean {
  return typeof text === "string" && !/^\.{0,2}$|[/%]/.test(text) && text.isWellFormed();
}

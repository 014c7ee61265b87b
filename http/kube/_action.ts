// What an operation is aimed at, and the path for that. Escaping a name is not enough: `fetch` resolves `..`, the server
// takes `%2F` for a slash, and with an empty name the request is for the whole collection.

import { quote } from "../../either/_quote.ts";
import { type Either, left, right } from "../../either/mod.ts";
import { KubeError } from "./error.ts";
import type { Kind, KubeObject, Ref } from "./kind.ts";

export interface Action extends Ref {
  /** As a message names it. */
  readonly verb: string;
  readonly kind: Kind<KubeObject>;
  /** One object, the collection in one namespace, or the collection in all of them if none is named. */
  readonly on: "object" | "status" | "namespace" | "everywhere";
}

/** The action on one object. */
export function onObject(
  verb: string,
  kind: Kind<KubeObject>,
  ref: Ref | undefined,
  on: Action["on"] = "object",
): Action {
  return { verb, kind, on, name: ref?.name, namespace: ref?.namespace };
}

/** The start of a message, as in `Cannot get ConfigMap "web" in "prod"`. */
export function cannot({ verb, kind, name, namespace }: Action): string {
  const what = name === undefined ? kind.plural : `${kind.kind} ${quote(name)}`;
  return `Cannot ${verb} ${what}${namespace === undefined ? "" : ` in ${quote(namespace)}`}`;
}

/** The failure of an action for which no request is sent. */
export function refused(action: Action, why: string, reason = "Refused"): Either<KubeError, never> {
  return left(new KubeError(`${cannot(action)}: ${why}`, { code: 0, reason }));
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

import { quote } from "../../either/_message/mod.ts";

/** The metadata that this module reads or writes. */
export interface Metadata {
  /** The name, which is unique within the kind and the namespace. */
  name?: string;
  /** For an object with no name, the start of one that the server makes up. */
  generateName?: string;
  /** The default is the client's. */
  namespace?: string;
  /** What selectors match. */
  labels?: Record<string, string>;
  /** Notes for tools. */
  annotations?: Record<string, string>;
  /** What must be done before the object can go. */
  finalizers?: string[];
  /**
   * The objects that it belongs to, and with which a cluster deletes it: a list of `{ apiVersion, kind, name, uid }`.
   * Your own type of the object may give this field any shape.
   */
  // deno-lint-ignore no-explicit-any -- Nothing else both fits every such type, and accepts it.
  ownerReferences?: any;
  /** Tells it from an earlier object of the same name. */
  uid?: string;
  /** Changes at each write. An update with an old one is a conflict. */
  resourceVersion?: string;
  /** Counts the changes to what is wanted of it. */
  generation?: number;
  /** When it was made. */
  creationTimestamp?: string;
  /** Set once it is being deleted. */
  deletionTimestamp?: string;
}

/** What all objects have. The types of the npm package `kubernetes-types` fit. */
export interface KubeObject {
  /** The group and the version. It is filled in where it is missing. */
  apiVersion?: string;
  /** The kind's name. It is filled in where it is missing. */
  kind?: string;
  /** Its name, labels and so on. */
  metadata?: Metadata;
}

/** How a resource is named, as `kubectl api-resources` lists it. */
export interface KindOptions {
  /** The default is `""`, the core group. */
  readonly group?: string | undefined;
  /** Such as `"v1"`. */
  readonly version: string;
  /** Such as `"ConfigMap"`. */
  readonly kind: string;
  /** Such as `"configmaps"`. */
  readonly plural: string;
  /** Whether its objects live in namespaces. */
  readonly namespaced: boolean;
}

/** A resource whose objects are `T`s. The type is taken on trust: answers are not checked against it. */
export interface Kind<T extends KubeObject> extends KindOptions {
  /** The group, or `""`. */
  readonly group: string;
  /** The group and the version together. */
  readonly apiVersion: string;
  /** Carries the type for the compiler. It does not exist at run time. */
  readonly "~object"?: T;
}

/** Which object is meant. An object's own `metadata` will do. */
export interface Ref {
  /** Its name. It is optional only so that `metadata` fits: a missing one is a failure. */
  readonly name?: string | undefined;
  /** The default is the client's. A kind that has no namespaces takes none. */
  readonly namespace?: string | undefined;
}

/**
 * Names a resource, built in or custom, and gives its objects a type.
 *
 * @example
 * ```ts
 * import * as Kube from "@penstock/fp/http/kube";
 * import { assertEquals } from "@std/assert";
 *
 * const configMaps = Kube.kind({ version: "v1", kind: "ConfigMap", plural: "configmaps", namespaced: true });
 * assertEquals(configMaps.apiVersion, "v1");
 * ```
 */
export function kind<T extends KubeObject = KubeObject & Record<string, unknown>>(options: KindOptions): Kind<T> {
  const { group = "", version, kind, plural, namespaced } = options;
  if (version?.includes("/")) throw new TypeError('Give the group apart, as in { group: "apps", version: "v1" }');
  for (const [field, value] of Object.entries({ ...(group !== "" && { group }), version, plural })) {
    if (typeof value !== "string" || !/^[a-z\d][a-z\d.-]*$/.test(value)) {
      throw new TypeError(
        `${field} must be lower-case letters, digits, dots and dashes, but is ${quote(String(value))}`,
      );
    }
  }
  if (!kind || typeof namespaced !== "boolean") throw new TypeError("A kind needs its name as kind, and namespaced");
  return Object.freeze({
    group,
    version,
    kind,
    plural,
    namespaced,
    apiVersion: group ? `${group}/${version}` : version,
  });
}

// The rules by which the fake server changes the objects of one kind in one namespace.

import { toBase64 } from "../../../either/convert/mod.ts";
import { getOrThrow } from "../../../either/mod.ts";
import { deepEqual } from "../../../predicate/mod.ts";
import type { Kind, KubeObject, Metadata } from "../kind.ts";
import { type Collection, keyOf, type Stored } from "./collection.ts";
import { copyOf } from "./json.ts";
import { isRecord } from "./patches.ts";
import { notImplemented, Status } from "./status.ts";
import { birthOf, type Store, timestamp } from "./store.ts";

const WITHOUT_STATUS =
  /^(ConfigMap|Secret|ServiceAccount|Endpoint(s|Slice)|Event|Lease|LimitRange|(Cluster)?Role(Binding)?|\w+Class|\w+WebhookConfiguration)$/;
/** The one schema that the fake knows, since all kinds share it. */
const METADATA =
  /^(name(space)?|generateName|selfLink|uid|resourceVersion|generation|(creation|deletion)Timestamp|deletionGracePeriodSeconds|labels|annotations|ownerReferences|finalizers|managedFields)$/;
const NAME = /^(?=.{1,253}$)[a-z\d]([a-z\d-]*[a-z\d])?(\.[a-z\d]([a-z\d-]*[a-z\d])?)*$/;
const MICRO_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{6}(Z|[+-]\d\d:\d\d)$/;
const LABEL_KEY = /^([a-z\d.-]+\/)?[a-z\d]([\w.-]{0,61}[a-z\d])?$/i;
const LABEL_VALUE = /^([a-z\d]([\w.-]{0,61}[a-z\d])?)?$/i;

export class Resource {
  readonly collection: Collection;
  readonly isCustom: boolean;
  /** A custom resource is taken to have it. */
  readonly hasStatus: boolean;
  readonly #isLease: boolean;

  constructor(
    readonly store: Store,
    readonly kind: Kind<KubeObject>,
    readonly namespace: string | undefined,
    private readonly dryRun: boolean,
    private readonly onUnknown: (field: string) => void,
  ) {
    this.collection = store.collection(kind);
    this.isCustom = kind.group.includes(".") && !/^[a-z]+(\.authorization|\.apiserver)?\.k8s\.io$/.test(kind.group);
    this.hasStatus = this.isCustom || !WITHOUT_STATUS.test(kind.kind);
    this.#isLease = kind.group === "coordination.k8s.io" && kind.kind === "Lease";
  }

  get(name: string): Stored {
    const found = this.collection.objects.get(keyOf({ namespace: this.namespace, name }));
    if (!found) throw this.#refusal(404, "NotFound", name, "not found");
    return found;
  }

  create(given: Stored): Stored {
    const { namespace } = this;
    const { generateName } = given.metadata ?? {};
    const name = given.metadata?.name ?? (generateName ? generateName + crypto.randomUUID().slice(0, 5) : "");
    const object = this.#checked({ ...given, metadata: { ...given.metadata, name } }, name);
    if (namespace && !this.store.hasNamespace(namespace)) {
      throw new Status(404, "NotFound", `namespaces "${namespace}" not found`, { name: namespace, kind: "namespaces" });
    }
    if (this.collection.objects.has(keyOf({ namespace, name }))) {
      throw this.#refusal(409, "AlreadyExists", name, "already exists");
    }
    const metadata = {
      ...object.metadata,
      ...birthOf(object),
      deletionTimestamp: undefined,
      ...(this.isCustom && { generation: 1 }),
      namespace,
    };
    return this.#put({ ...object, metadata, status: this.hasStatus ? undefined : object.status });
  }

  update(name: string, given: Stored, onlyStatus: boolean): Stored {
    // Unlike other kinds, a Lease that is missing is made.
    if (this.#isLease && !this.collection.objects.has(keyOf({ namespace: this.namespace, name }))) {
      return this.create(given);
    }
    const old = this.get(name);
    const object = this.#checked(given, name);
    if (this.isCustom && !object.metadata.resourceVersion) {
      throw this.#refusal(422, "Invalid", name, "needs its resourceVersion for an update");
    }
    this.#expect(old, object.metadata);

    const { uid, namespace, creationTimestamp, deletionTimestamp, resourceVersion, generation } = old.metadata;
    const metadata = {
      ...object.metadata,
      uid,
      namespace,
      creationTimestamp,
      deletionTimestamp,
      resourceVersion,
      generation,
    };
    const next: Stored = onlyStatus
      ? { ...old, status: object.status }
      : { ...object, metadata, status: (this.hasStatus ? old : object).status };
    if (deletionTimestamp && next.metadata.finalizers?.some((each) => !old.metadata.finalizers!.includes(each))) {
      throw this.#refusal(422, "Invalid", name, "is being deleted, and takes no new finalizer");
    }
    if (isSame(next, old)) return old;
    const wanted = (each: Stored) => ({ ...each, metadata: undefined, status: undefined });
    if (generation && !isSame(wanted(next), wanted(old))) next.metadata.generation = generation + 1;
    return deletionTimestamp && !next.metadata.finalizers?.length ? this.#drop(next) : this.#put(next);
  }

  delete(objects: Stored[], options: { preconditions?: Metadata; propagationPolicy?: string }): Stored[] {
    const { preconditions = {}, propagationPolicy = "Background" } = options;
    const owners = this.store.owners();
    if (propagationPolicy !== "Background") throw notImplemented(`the propagation ${propagationPolicy}`);
    if (
      objects.some(({ metadata }) => owners.has(metadata.uid) && !metadata.finalizers?.length) ||
      /^(Namespace|CustomResourceDefinition)$/.test(this.kind.kind)
    ) {
      throw notImplemented("a deletion that takes other objects with it");
    }
    return objects.map((old) => {
      this.#expect(old, preconditions);
      if (!old.metadata.finalizers?.length) return this.#drop(old);
      return old.metadata.deletionTimestamp
        ? old
        : this.#put({ ...old, metadata: { ...old.metadata, deletionTimestamp: timestamp() } });
    });
  }

  #checked(object: Stored, name: string): Stored {
    if (!isRecord(object)) throw new Status(400, "BadRequest", "the result is not an object");
    const { apiVersion, kind, metadata } = object;
    const { namespace = this.namespace, labels } = metadata ?? {};
    if (
      apiVersion !== this.kind.apiVersion || kind !== this.kind.kind || metadata?.name !== name ||
      namespace !== this.namespace
    ) {
      throw new Status(400, "BadRequest", "the object's kind, name or namespace is not that of the request");
    }
    if (!name || !(NAME.test(name) || this.kind.group === "rbac.authorization.k8s.io")) {
      throw this.#refusal(422, "Invalid", name, "has an invalid name");
    }
    if (!Object.entries(labels ?? {}).every(([key, value]) => LABEL_KEY.test(key) && LABEL_VALUE.test(value))) {
      throw this.#refusal(422, "Invalid", name, "has an invalid label");
    }
    if (
      ![labels, object.stringData].flatMap((texts) => Object.values(texts ?? {})).every((text) =>
        typeof text === "string"
      )
    ) {
      throw new Status(400, "BadRequest", "a label or a value of stringData is not text");
    }
    if (this.#isLease) this.#checkLease(Object(object.spec), name);
    for (const field of Object.keys(metadata)) if (!METADATA.test(field)) this.onUnknown(`metadata.${field}`);
    // The server keeps no empty list or map there.
    const isEmpty = (value: unknown) => typeof value === "object" && Object.keys(value ?? {}).length === 0;
    object = {
      ...object,
      metadata: Object.fromEntries(
        Object.entries(metadata).filter(([field, value]) => METADATA.test(field) && !isEmpty(value)),
      ),
    };
    if (kind !== "Secret" || !object.stringData) return object;
    const encoded = Object.entries(object.stringData).map(([key, text]) => [key, getOrThrow(toBase64(text))]);
    return { ...object, stringData: undefined, data: { ...object.data as object, ...Object.fromEntries(encoded) } };
  }

  #checkLease({ acquireTime, renewTime, leaseDurationSeconds }: Record<string, unknown>, name: string): void {
    const seconds = leaseDurationSeconds ?? 1;
    if (![acquireTime, renewTime].every((time) => !time || MICRO_TIME.test(`${time}`)) || !Number.isInteger(seconds)) {
      throw new Status(400, "BadRequest", "a Lease's times need six decimals, and its duration none");
    }
    if (Number(seconds) <= 0) throw this.#refusal(422, "Invalid", name, "needs a duration above 0");
  }

  #expect({ metadata }: Stored, { uid, resourceVersion }: Metadata): void {
    if ((uid && uid !== metadata.uid) || (resourceVersion && resourceVersion !== metadata.resourceVersion)) {
      throw this.#refusal(409, "Conflict", metadata.name!, "has been changed or replaced");
    }
  }

  #put(object: Stored): Stored {
    if (this.dryRun) return object;
    return this.collection.put(object, ++this.store.version);
  }

  #drop(object: Stored): Stored {
    if (!this.dryRun) this.collection.drop(object, ++this.store.version);
    return object;
  }

  #refusal(code: number, reason: string, name: string, what: string): Status {
    const { plural, group, kind } = this.kind;
    return new Status(code, reason, `${plural} "${name}" ${what}`, {
      name,
      kind: code === 422 ? kind : plural,
      group: group || undefined,
    });
  }
}

/** Whether two objects have the same JSON, in any order. */
function isSame(a: object, b: object): boolean {
  return deepEqual(copyOf(a))(copyOf(b));
}

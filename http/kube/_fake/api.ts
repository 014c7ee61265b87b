// The HTTP face of the fake server.

import { quote } from "../../../either/_message/mod.ts";
import type { DeleteOptions } from "../delete.ts";
import type { Kind, KubeObject } from "../kind.ts";
import type { JsonPatchOperation } from "../patch.ts";
import { keyOf, type Stored } from "./collection.ts";
import { copyOf, fromJson, toJson } from "./json.ts";
import { merged, patched } from "./patches.ts";
import { Resource } from "./resource.ts";
import { selectedBy } from "./selectors.ts";
import { notImplemented, Status, warningOf } from "./status.ts";
import type { Store } from "./store.ts";
import { changes } from "./watch.ts";

/** Whichever of these the method takes. */
type Body = Stored & DeleteOptions & JsonPatchOperation[];

/** The most lists that can be paged through at once. Older ones expire, as on a real server. */
const MOST_SNAPSHOTS = 100;

/** A request of our own client. */
export interface Question {
  readonly method: string;
  readonly url: URL;
  readonly type?: string | null;
  readonly text: string | undefined;
}

export interface Answer {
  readonly status: number;
  readonly headers: Headers;
  readonly body: string | ReadableStream<Uint8Array>;
}

/** Answers a request about a kind. With no store, the kind is not served. */
export function answer(store: Store | undefined, kind: Kind<KubeObject>, request: Question): Answer {
  if (!store) return { status: 404, headers: new Headers(), body: "404 page not found" };
  // The body of an apply is YAML, and is refused unread.
  const body = (request.text && !request.type?.endsWith("yaml") && fromJson(request.text)) as Body;
  const { pathname, searchParams: query } = request.url;
  const segments = pathname.split("/").slice(kind.group ? 4 : 3).map(decodeURIComponent);
  const namespace = kind.namespaced && segments.length > 1 ? segments.splice(0, 2)[1] : undefined;
  const [, name, subresource] = segments;
  // As on a real server, the body of a DELETE overrides its query.
  const dryRun = request.method === "DELETE" ? !!body.dryRun : query.has("dryRun");
  const headers = new Headers({ "content-type": "application/json" });
  const resource = new Resource(store, kind, namespace, dryRun, (field) => {
    const validation = query.get("fieldValidation") ?? "Warn";
    const text = `unknown field ${quote(field)}`;
    if (validation === "Strict") {
      throw request.method === "PATCH" ? new Status(422, "Invalid", text) : new Status(400, "BadRequest", text);
    }
    if (validation === "Warn") headers.append("warning", warningOf(text));
  });
  try {
    if (subresource && !resource.hasStatus) {
      throw new Status(404, "NotFound", "the server could not find the requested resource");
    }
    if (query.has("watch")) {
      const after = Number(query.get("resourceVersion"));
      return { status: 200, headers, body: changes(resource.collection, after, selectedBy(query, resource)) };
    }
    const result = name === undefined
      ? onCollection(resource, request, query, body)
      : onObject(resource, request, name, !!subresource, body);
    return { status: 200, headers, body: toJson(result) };
  } catch (thrown) {
    if (thrown instanceof Status) return { status: thrown.code, headers, body: toJson(thrown) };
    throw thrown;
  }
}

function onObject(
  resource: Resource,
  { method, type }: Question,
  name: string,
  onlyStatus: boolean,
  body: Body,
): Stored {
  if (method === "GET") return resource.get(name);
  if (method === "PUT") return resource.update(name, body, onlyStatus);
  if (method === "DELETE") return resource.delete([resource.get(name)], body)[0]!;
  const form = /\/(\w+)/.exec(type!)![1];
  if (form === "strategic" && resource.isCustom) {
    throw new Status(415, "UnsupportedMediaType", "a custom resource takes no strategic patch");
  }
  if (form === "strategic" || form === "apply") throw notImplemented(`the patch form ${form}`);
  return resource.update(
    name,
    (form === "json" ? patched : merged)(copyOf(resource.get(name)), body) as Stored,
    onlyStatus,
  );
}

function onCollection(resource: Resource, { method }: Question, query: URLSearchParams, body: Body): object {
  if (method === "POST") return resource.create(body);
  const { apiVersion, kind } = resource.kind;
  const list = method === "GET" ? page(resource, query) : { items: resource.delete(selected(resource, query), body) };
  return { apiVersion, kind: `${kind}List`, ...list };
}

function selected(resource: Resource, query: URLSearchParams): Stored[] {
  return [...resource.collection.objects.values()]
    .filter(selectedBy(query, resource))
    .sort((a, b) => keyOf(a.metadata) < keyOf(b.metadata) ? -1 : 1);
}

/** Later pages show the state of the first. */
function page(resource: Resource, query: URLSearchParams): object {
  const { snapshots, version } = resource.store;
  const token = query.get("continue");
  const [, id = crypto.randomUUID(), from = "0"] = /^([\w-]{36}):(\d+)$/.exec(token ?? "") ?? [];
  const snapshot = token ? snapshots.get(id) : { items: selected(resource, query), version };
  if (!snapshot) {
    throw from === "0"
      ? new Status(400, "BadRequest", "the continue token is not valid")
      : new Status(410, "Expired", "the continue token is too old");
  }

  const end = Number(from) + Number(query.get("limit") ?? Infinity);
  const items = snapshot.items.slice(Number(from), end);
  const metadata = { resourceVersion: `${snapshot.version}` };
  if (end >= snapshot.items.length) return { metadata, items };
  snapshots.set(id, snapshot);
  if (snapshots.size > MOST_SNAPSHOTS) snapshots.delete(snapshots.keys().next().value!);
  const remainingItemCount = query.has("labelSelector") || query.has("fieldSelector")
    ? undefined
    : snapshot.items.length - end;
  return { metadata: { ...metadata, continue: `${id}:${end}`, remainingItemCount }, items };
}

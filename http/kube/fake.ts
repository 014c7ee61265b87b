import * as IO from "../../io/mod.ts";
import * as Http from "../mod.ts";
import { Cluster, habitsOf } from "./_cluster.ts";
import { answer, Store } from "./_fake/mod.ts";
import type { Client, ClientOptions } from "./client.ts";
import type { Kind, KubeObject } from "./kind.ts";

/** What a fake cluster is like. */
export interface FakeOptions extends Pick<ClientOptions, "onWarning" | "bigInts"> {
  /** The namespace of objects that name none. The default is `"default"`. */
  readonly namespace?: string | undefined;
  /** The kinds that it serves. By default it serves any. */
  readonly kinds?: readonly Kind<KubeObject>[] | undefined;
}

/**
 * Makes a client of a cluster in memory, which starts with copies of `objects`. It has resource versions, conflicts,
 * selectors, paging, finalizers and the status subresource, but no schemas, defaults or controllers. An operation that it
 * cannot imitate, such as an apply, fails with the reason `NotImplemented`.
 *
 * @throws {TypeError} If an object lacks its `apiVersion`, `kind` or name, or is there twice.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import * as Kube from "@penstock/fp/http/kube";
 * import { assertEquals } from "@std/assert";
 *
 * const configMaps = Kube.kind({ version: "v1", kind: "ConfigMap", plural: "configmaps", namespaced: true });
 * using kube = Kube.fakeClient([{ apiVersion: "v1", kind: "ConfigMap", metadata: { name: "app" }, data: { a: "1" } }]);
 * assertEquals(Either.getOrThrow(await IO.run(Kube.get(configMaps, { name: "app" }), { env: { kube } })).data, { a: "1" });
 * ```
 */
export function fakeClient(
  objects: Iterable<KubeObject | (KubeObject & Readonly<Record<string, unknown>>)> = [],
  options: FakeOptions = {},
): Client {
  const { namespace = "default", kinds } = options;
  const store = new Store(objects, namespace);
  const baseUrl = "https://fake.invalid";
  return new Cluster(baseUrl, namespace, habitsOf(options), (kind) => {
    const isServed = kinds?.some(({ apiVersion, plural, namespaced }) =>
      apiVersion === kind.apiVersion && plural === kind.plural && namespaced === kind.namespaced
    ) ?? true;
    const transport = (request: Request) =>
      isServed ? answer(store, kind, request) : new Response("404 page not found", { status: 404 });
    return IO.succeed({
      http: Http.client({ baseUrl, transport, timeout: Infinity, maxBytes: Infinity, retry: { times: 0 } }),
      lasting: transport,
    });
  });
}

import * as IO from "../../io/mod.ts";
import * as Http from "../mod.ts";
import { type Channel, Cluster, habitsOf } from "./_cluster.ts";
import { answer, Store, toJson } from "./_fake/mod.ts";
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
 * selectors, paging, finalizers, the status subresource, watches and leases, but no schemas, defaults or controllers of
 * its own. An operation that it cannot imitate, such as an apply, fails with the reason `NotImplemented`.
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
    const served = isServed ? store : undefined;
    const transport = async (request: Request) => {
      const { method, url, headers } = request;
      const question = { method, url: new URL(url), type: headers.get("content-type"), text: await request.text() };
      const { body, ...rest } = answer(served, kind, question);
      return new Response(body, rest);
    };
    return IO.succeed<Channel>({
      http: Http.client({ baseUrl, transport, timeout: Infinity, maxBytes: Infinity, retry: { times: 0 } }),
      lasting: { transport, timeout: Infinity },
      atOnce(method, path, value) {
        const { status, body } = answer(served, kind, { method, url: new URL(path, baseUrl), text: toJson(value) });
        return { status, text: body as string };
      },
    });
  }, () =>
    store.close());
}

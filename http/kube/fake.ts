import { parseJsonText } from "../../either/_decode/mod.ts";
import * as IO from "../../io/mod.ts";
import * as Http from "../mod.ts";
import { type Channel, Cluster, preferencesOf, readObject, warningsIn } from "./_client/mod.ts";
import { type Answer, answer, type Question, Store } from "./_fake/mod.ts";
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
 * A namespace exists if it is the client's, `default`, `kube-system`, that of one of `objects`, or one that was made.
 * There is no garbage collector, so it refuses to delete an object that owns others, unless that has a finalizer.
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
  const preferences = preferencesOf(options);

  function channelFor(kind: Kind<KubeObject>): IO.IO<never, Channel> {
    const isServed =
      kinds?.some(({ apiVersion, plural, namespaced }) =>
        apiVersion === kind.apiVersion && plural === kind.plural && namespaced === kind.namespaced
      ) ?? true;
    const ask = (question: Question) => answer(isServed ? store : undefined, kind, question);
    const transport = async (request: Request) => {
      const { body, ...rest } = ask(questionOf(request, await request.text()));
      return new Response(body, rest);
    };
    return IO.succeed({
      http: Http.client({ baseUrl, transport, timeout: Infinity, maxBytes: Infinity, retry: { times: 0 } }),
      lasting: { transport, timeout: Infinity },
      readObject: kind.kind === "Lease" ? answeringAtOnce(ask, preferences.warn) : readObject,
    });
  }
  return new Cluster(baseUrl, namespace, preferences, channelFor, () => store.close());
}

function questionOf({ method, url, headers }: Request, text: string | undefined): Question {
  return { method, url: new URL(url), type: headers.get("content-type"), text };
}

/** One long tick of a fake clock lets no promise settle. A Lease's holder would take that for a silent server. */
function answeringAtOnce(ask: (question: Question) => Answer, warn: (text: string) => void): Channel["readObject"] {
  return IO.fn(function* (request, options) {
    const sent = yield* Http.toRequest(request, options);
    const text = request.body && "content" in request.body ? String(request.body.content) : undefined;
    const { status, headers, body } = ask(questionOf(sent, text));
    warningsIn(headers).forEach((warning) => warn(warning));
    if (status < 300) return (yield* parseJsonText(String(body), () => "Cannot read the Lease", options)) as KubeObject;
    const fields = { method: sent.method, url: sent.url, status, headers, body: String(body) };
    return yield* IO.fail(new Http.StatusError(`The fake answered ${status}`, fields));
  });
}

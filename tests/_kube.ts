import { IO, pipe } from "@penstock/fp";
import * as Kube from "@penstock/fp/http/kube";
import { parse } from "@std/yaml";
import type { ConfigMap, Namespace } from "kubernetes-types/core/v1.d.ts";
import { failure, success, tempDir, until } from "./_helpers.ts";

/** The kubeconfig of a throwaway API server, with the contexts `token`, `cert` and `nobody`. `KUBECONFIG` is never used. */
export const TEST_KUBECONFIG = Deno.env.get("PENSTOCK_TEST_KUBECONFIG") || undefined;

export interface Cat extends Kube.KubeObject {
  spec: { age: number; toys?: string[] };
  status?: { mood: string };
}

export const configMaps = Kube.kind<ConfigMap>({
  version: "v1",
  kind: "ConfigMap",
  plural: "configmaps",
  namespaced: true,
});
export const namespaces = Kube.kind<Namespace>({
  version: "v1",
  kind: "Namespace",
  plural: "namespaces",
  namespaced: false,
});
export const cats = Kube.kind<Cat>({
  group: "test.example.com",
  version: "v1",
  kind: "Cat",
  plural: "cats",
  namespaced: true,
});
/** A custom kind with no namespaces. On a real server it has no status subresource. */
export const moons = Kube.kind<Cat>({ ...cats, kind: "Moon", plural: "moons", namespaced: false });
export const roles = Kube.kind({
  group: "rbac.authorization.k8s.io",
  version: "v1",
  kind: "Role",
  plural: "roles",
  namespaced: true,
});

export const secrets = Kube.kind({ version: "v1", kind: "Secret", plural: "secrets", namespaced: true });

/** Runs operations on a client. */
export function on(kube: Kube.Client) {
  const provided = <E, A>(io: IO<E, A, Kube.Env>) => IO.run(io, { env: { kube } });
  return {
    run: <A>(io: IO<unknown, A, Kube.Env>) => success(provided(io)),
    refusal: (io: IO<Kube.Failure, unknown, Kube.Env>) => failure(provided(io), "KubeError"),
    reason: async (io: IO<Kube.Failure, unknown, Kube.Env>) => (await failure(provided(io), "KubeError")).reason,
  };
}

/** A client of a loopback server that answers as it is told. */
export async function clientOf({ url }: { url: string }, options: Kube.ClientOptions = {}, user = {}) {
  using dir = tempDir();
  Deno.writeTextFileSync(dir("config"), configOf({ server: url }, user));
  return await success(Kube.fromKubeconfig({ path: dir("config"), anonymous: true, ...options }));
}

/** A kubeconfig with one context. */
export function configOf(cluster: object, user: object, context = {}) {
  return JSON.stringify({
    "current-context": "x",
    "clusters": [{ name: "c", cluster }],
    "users": [{ name: "u", user }],
    "contexts": [{ name: "x", context: { cluster: "c", user: "u", ...context } }],
  });
}

/** The real server's address and credentials, out of its kubeconfig. */
export function credentials(path = TEST_KUBECONFIG!) {
  type Entries = Record<string, Record<string, string>>[];
  const { clusters, users } = parse(Deno.readTextFileSync(path)) as Record<string, Entries>;
  const user = (name: string) => users.find((each) => `${each.name}` === name)!.user;
  const [ca, cert, key] = [
    clusters[0].cluster["certificate-authority-data"],
    user("cert")["client-certificate-data"],
    user("cert")["client-key-data"],
  ].map(atob);
  return { server: clusters[0].cluster.server, ca, cert, key, token: user("token").token };
}

/** A client whose default namespace is a fresh one: of the fake, or of the real server under a context. */
export async function freshCluster(context: "fake" | "token" | "cert", options: Kube.ClientOptions = {}) {
  const namespace = `test-${crypto.randomUUID()}`;
  const kube = context === "fake"
    ? Kube.fakeClient([], { ...options, namespace, kinds: [configMaps, namespaces, cats, moons, roles, secrets] })
    : await success(Kube.fromKubeconfig({ ...options, path: TEST_KUBECONFIG!, context, namespace }));
  if (context !== "fake") {
    await on(kube).run(Kube.create(namespaces, { metadata: { name: namespace } }));
    for (const kind of [cats, moons]) await install(kube, kind);
  }
  return { ...on(kube), kube, namespace, [Symbol.dispose]: () => kube[Symbol.dispose]() };
}

async function install(kube: Kube.Client, custom: Kube.Kind<Cat>) {
  const { group, version, kind, plural, namespaced } = custom;
  const definitions = Kube.kind({
    group: "apiextensions.k8s.io",
    version: "v1",
    kind: "CustomResourceDefinition",
    plural: "customresourcedefinitions",
    namespaced: false,
  });
  const schema = { openAPIV3Schema: { "type": "object", "x-kubernetes-preserve-unknown-fields": true } };
  const versions = [{
    name: version,
    served: true,
    storage: true,
    schema,
    subresources: namespaced ? { status: {} } : {},
  }];
  const spec = { group, scope: namespaced ? "Namespaced" : "Cluster", names: { kind, plural }, versions };
  const made = Kube.create(definitions, { metadata: { name: `${plural}.${group}` }, spec });
  await on(kube).run(
    pipe(made, IO.catchIf((error) => error._tag === "KubeError" && error.reason === "AlreadyExists", IO.succeed)),
  );
  await until(async () => (await IO.run(Kube.list(custom, { limit: 1 }), { env: { kube } }))._tag === "Right");
}

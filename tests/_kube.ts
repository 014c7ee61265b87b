import { IO, pipe } from "@penstock/fp";
import * as Kube from "@penstock/fp/http/kube";
import * as Stream from "@penstock/fp/io/stream";
import { assert, assertEquals } from "@std/assert";
import { parse } from "@std/yaml";
import type { Lease } from "kubernetes-types/coordination/v1.d.ts";
import type { ConfigMap, Namespace } from "kubernetes-types/core/v1.d.ts";
import { failure, ROOT, start, success, tempDir, until } from "./_helpers.ts";

/** The kubeconfig of a throwaway API server, with the contexts `token`, `cert`, `watcher` and `nobody`. `KUBECONFIG` is never used. */
export const TEST_KUBECONFIG = Deno.env.get("PENSTOCK_TEST_KUBECONFIG") || undefined;

/** The script that runs such a server, for a test that needs one of its own. It is built if that one is there. */
export const API_SERVER_SCRIPT = TEST_KUBECONFIG && `${ROOT}scripts/kube_apiserver.sh`;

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
export const leases = Kube.kind<Lease>({
  group: "coordination.k8s.io",
  version: "v1",
  kind: "Lease",
  plural: "leases",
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
    /** For `await using`: runs work that must go on until it is stopped. */
    start: startOn.bind(undefined, kube),
    /** For `await using`: applies a watch's events to a Map, and checks that each is news. */
    mirror<T extends Kube.KubeObject>(kind: Kube.Kind<T>, options: Kube.WatchOptions = {}) {
      const state = new Map<string, T>();
      const events: Kube.WatchEvent<T>[] = [];
      const errors: Kube.Failure[] = [];
      const apply = (event: Kube.WatchEvent<T>) => {
        events.push(event);
        if (event.type === "Synced") return;
        const { name, resourceVersion } = event.object.metadata!;
        const old = state.get(name!)?.metadata?.resourceVersion;
        assertEquals(old === undefined, event.type === "Added", `${event.type} ${name}`);
        if (event.type === "Deleted") return void state.delete(name!);
        assert(Number(resourceVersion) > Number(old ?? 0), `${name} went from ${old} to ${resourceVersion}`);
        state.set(name!, event.object);
      };
      const watch = Kube.watch(kind, { ...options, onError: (error) => errors.push(error) });
      const log = () => events.map(({ type, object }) => object ? `${type} ${object.metadata!.name}` : type);
      return { ...startOn(kube, pipe(watch, Stream.forEach(apply))), state, events, errors, log };
    },
  };
}

function startOn(kube: Kube.Client, io: IO<unknown, unknown, Kube.Env>) {
  const cancel = start(pipe(io, IO.provide({ kube })));
  let stopped: Promise<void> | undefined;
  const stop = () => stopped ??= cancel();
  return { stop, [Symbol.asyncDispose]: stop };
}

/** A client of a loopback server that answers as it is told. */
export async function clientOf({ url }: { url: string }, options: Kube.ClientOptions = {}, user = {}, ca = "") {
  using dir = tempDir();
  Deno.writeTextFileSync(dir("config"), configOf({ "server": url, "certificate-authority-data": btoa(ca) }, user));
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
  return {
    server: clusters[0].cluster.server,
    ca,
    cert,
    key,
    token: user("token").token,
    watcherToken: user("watcher").token,
  };
}

const provideKube = <E, A>(io: IO<E, A, Kube.Env>, kube: Kube.Client) =>
  IO.provide({ kube })(io as IO<E, A>) as IO<E, A>;

/** A client whose default namespace is a fresh one: of the fake, or of the real server under a context. */
export async function freshCluster(context: "fake" | "token" | "cert", options: Kube.ClientOptions = {}) {
  const namespace = `test-${crypto.randomUUID()}`;
  const kube = context === "fake"
    ? Kube.fakeClient([], {
      ...options,
      namespace,
      kinds: [configMaps, namespaces, cats, moons, roles, secrets, leases],
    })
    : await success(Kube.fromKubeconfig({ ...options, path: TEST_KUBECONFIG!, context, namespace }));
  if (context !== "fake") {
    await on(kube).run(Kube.create(namespaces, { metadata: { name: namespace } }));
    for (const kind of [cats, moons]) await install(kube, kind);
  }
  const watcher = context === "fake" ? kube : await watchingUser(kube, TEST_KUBECONFIG!, options);
  const { start, mirror } = on(watcher);
  return {
    ...on(kube),
    // What runs for good has only the rights that the docs name. The work under a Lease is the admin's.
    start,
    mirror,
    withLease: (lease: Kube.LeaseOptions) => <E, A>(work: IO<E, A, Kube.Env>) =>
      provideKube(Kube.withLease(lease)(provideKube(work, kube)), watcher),
    kube,
    namespace,
    [Symbol.dispose]() {
      kube[Symbol.dispose]();
      watcher[Symbol.dispose]();
    },
  };
}

/** Gives a user only the rights that the docs name: to watch the test's kinds, and to hold a Lease. */
async function grantWatching(admin: Kube.Client, user: string) {
  const rbac = (kind: string) =>
    Kube.kind<Kube.KubeObject & Record<string, unknown>>({
      ...roles,
      kind,
      plural: `${kind.toLowerCase()}s`,
      namespaced: false,
    });
  const metadata = { name: `watching-${crypto.randomUUID()}` };
  const rules = [
    { apiGroups: ["", cats.group], resources: ["configmaps", "secrets", "cats", "moons"], verbs: ["list", "watch"] },
    { apiGroups: [leases.group], resources: ["leases"], verbs: ["get", "create", "update"] },
  ];
  const roleRef = { apiGroup: roles.group, kind: "ClusterRole", name: metadata.name };
  await on(admin).run(Kube.create(rbac("ClusterRole"), { metadata, rules }));
  await on(admin).run(
    Kube.create(rbac("ClusterRoleBinding"), { metadata, roleRef, subjects: [{ kind: "User", name: user }] }),
  );
}

/** A client with only those rights, of the server that has this kubeconfig. */
export async function watchingUser(admin: Kube.Client, path: string, options: Kube.ClientOptions = {}) {
  await grantWatching(admin, "watcher");
  const kube = await success(Kube.fromKubeconfig({ ...options, path, context: "watcher", namespace: admin.namespace }));
  await until(async () => (await IO.run(Kube.list(configMaps), { env: { kube } }))._tag === "Right");
  return kube;
}

/** Makes a function that declares a test on a fresh cluster. One that needs a real server is skipped without it. */
export function contract(context: "fake" | "token" | "cert") {
  type Body = (cluster: Awaited<ReturnType<typeof freshCluster>>) => Promise<void>;
  return (title: string, body: Body, options?: Kube.ClientOptions) =>
    Deno.test(`${context}: ${title}`, { ignore: context !== "fake" && !TEST_KUBECONFIG }, async () => {
      using cluster = await freshCluster(context, options);
      await body(cluster);
    });
}

export async function install(kube: Kube.Client, custom: Kube.Kind<Cat>) {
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

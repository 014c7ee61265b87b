// What only a real API server can show. These run only if PENSTOCK_TEST_KUBECONFIG is set.

import { IO, Option } from "@penstock/fp";
import * as Kube from "@penstock/fp/http/kube";
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { failure, ROOT, success, tempDir } from "../../tests/_helpers.ts";
import {
  cats,
  configMaps,
  configOf,
  credentials,
  freshCluster,
  moons,
  namespaces,
  on,
  roles,
  secrets,
  TEST_KUBECONFIG,
} from "../../tests/_kube.ts";
import { deno, script, spawn } from "../../tests/_process.ts";
import { plant } from "../../tests/_trees.ts";

const test = (title: string, body: () => Promise<void>) => Deno.test(title, { ignore: !TEST_KUBECONFIG }, body);
const a = { name: "a" };
const ping = Kube.get(namespaces, { name: "default" });

test("apply makes an object, takes one that was read, and respects other managers unless forced", async () => {
  using cluster = await freshCluster("token");
  const apply = (fieldManager: string, n: string, force?: boolean) =>
    Kube.patch(configMaps, a, { apply: { data: { n } }, fieldManager, force });
  const made = await cluster.run(apply("one", "1"));
  await cluster.run(Kube.patch(configMaps, a, { apply: made, fieldManager: "one", force: false }));
  const { details } = await cluster.refusal(Kube.retryOnConflict({ delay: Infinity })(apply("two", "2")));
  assertEquals(details.causes![0].reason, "FieldManagerConflict");
  assertEquals((await cluster.run(apply("two", "2", true))).data, { n: "2" });
});

test("apply changes no text, in a value or in a key", async () => {
  using cluster = await freshCluster("token");
  const everyUnit = Array.from({ length: 0x10000 }, (_, code) => ` ${String.fromCharCode(code)} `).join("");
  const texts = [everyUnit.toWellFormed(), "a\x85b", "😀", "<<", "null", "~", "1e3", "yes", '\\":', "é".repeat(1_100)];
  const spec = { age: 1e21, toys: texts, ...Object.fromEntries(texts.slice(1).map((key) => [key, { [key]: 1e-7 }])) };
  await cluster.run(Kube.patch(cats, a, { apply: { spec }, fieldManager: "me" }));
  assertEquals((await cluster.run(Kube.get(cats, a))).spec, spec);
});

test("a long refusal keeps its reason and every cause, and a deprecation is a warning", async () => {
  const warnings: string[] = [];
  using kube = await success(Kube.fromKubeconfig({ path: TEST_KUBECONFIG, onWarning: (text) => warnings.push(text) }));
  const data = Object.fromEntries(Array.from({ length: 500 }, (_, index) => [`bad key ${index}`, ""]));
  const { reason, details } = await on(kube).refusal(Kube.create(configMaps, { metadata: a, data }));
  assertEquals([reason, details.causes!.length], ["Invalid", 500]);
  const old = Kube.kind({ ...roles, version: "v1beta1" });
  await on(kube).run(Kube.list(old, { fieldSelector: "metadata.name=none" }));
  assertStringIncludes(warnings.join(), "v1beta1 Role is deprecated");
});

test("a certificate and a CA are followed as their files are replaced, one at a time", async () => {
  const { server, ca, cert, key } = credentials();
  using dir = tempDir();
  const stranger = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=x -keyout key -out cert";
  assertEquals((await spawn("openssl", stranger.split(" "), { cwd: dir.path }).ended).code, 0);
  plant(dir.path, {
    ca: Deno.readTextFileSync(dir("cert")),
    config: configOf({ server, "certificate-authority": "ca" }, { "client-certificate": "cert", "client-key": "key" }),
  });
  using kube = await success(Kube.fromKubeconfig({ path: dir("config"), retry: { times: 0 } }));
  const outcomes = [];
  for (const [file, text] of [["ca", ""], ["ca", ca], ["cert", cert], ["key", key], ["key", key.slice(0, 60)]]) {
    Deno.writeTextFileSync(dir(file), text);
    const result = await IO.run(ping, { env: { kube } });
    outcomes.push(
      result._tag === "Right" ? "ok" : result.left._tag === "KubeError" ? result.left.code : result.left._tag,
    );
  }
  assertEquals(outcomes, ["NetworkError", 401, 401, "ok", "ok"]);
});

test("a strategic patch merges a list, propagation reaches the server, and a missing status subresource is named", async () => {
  using cluster = await freshCluster("cert");
  const { run, namespace } = cluster;
  await run(Kube.create(configMaps, { metadata: { name: "a", finalizers: ["example.com/a"] } }));
  await run(Kube.patch(configMaps, a, { strategic: { metadata: { finalizers: ["example.com/b"] } } }));
  await run(Kube.delete(configMaps, a, { propagationPolicy: "Foreground" }));
  assertEquals((await run(Kube.get(configMaps, a))).metadata!.finalizers!.sort(), [
    "example.com/a",
    "example.com/b",
    "foregroundDeletion",
  ]);
  await run(Kube.create(moons, { metadata: { name: namespace }, spec: { age: 1 } }));
  assertStringIncludes(
    (await cluster.refusal(Kube.ignoreNotFound(Kube.statusPatch(moons, { name: namespace }, { merge: {} })))).message,
    "no status subresource",
  );
});

test("a user without rights gets Forbidden for a missing object, and not None", async () => {
  using kube = await success(Kube.fromKubeconfig({ path: TEST_KUBECONFIG, context: "nobody" }));
  assertEquals(await on(kube).reason(Kube.getOption(configMaps, a)), "Forbidden");
});

test("certificates come by relative paths or from a plugin, and an unknown CA or a wrong token is named", async () => {
  const { server, ca, cert, key } = credentials();
  using dir = tempDir();
  const credential = {
    apiVersion: "client.authentication.k8s.io/v1",
    status: { clientCertificateData: cert, clientKeyData: key },
  };
  plant(dir.path, { "pki/ca": ca, "pki/cert": cert, "pki/key": key, "credential": JSON.stringify(credential) });
  const attempt = (user: object, trust: object = { "certificate-authority": "pki/ca" }) => {
    const config = {
      clusters: [{ name: "c", cluster: { server, ...trust } }],
      users: [{ name: "u", user }],
      contexts: [{ name: "x", context: { cluster: "c", user: "u" } }],
    };
    Deno.writeTextFileSync(dir("config"), JSON.stringify(config));
    return IO.using(
      Kube.fromKubeconfig({ path: dir("config"), context: "x", retry: { times: 0 } }),
      (kube) => IO.provide({ kube })(ping),
    );
  };
  await success(attempt({ "client-certificate": "pki/cert", "client-key": "pki/key" }));
  await success(
    attempt({
      exec: { apiVersion: credential.apiVersion, command: "cat", args: [dir("credential")], interactiveMode: "Never" },
    }),
  );
  const mismatched = attempt({ "client-certificate": "pki/ca", "client-key": "pki/key" });
  assertStringIncludes((await failure(mismatched, "KubeError")).message, "cannot be used");
  assertEquals((await failure(attempt({ token: "wrong-token" }), "KubeError")).reason, "Unauthorized");
  assertStringIncludes((await failure(attempt({ token: "wrong-token" }, {}), "NetworkError")).message, "UnknownIssuer");
});

test("inCluster reads the service account, and follows its token as it rotates", async () => {
  const { server, ca, token } = credentials();
  using dir = tempDir();
  plant(dir.path, { "ca.crt": ca, "namespace": "kube-system\n", "token": "expired-token", "next": `${token}\n` });
  const source = `
    import * as Kube from "@penstock/fp/http/kube";
    using kube = Either.getOrThrow(await Kube.inCluster({ dir: "." }));
    const get = () => IO.run(Kube.getOption(Kube.kind(${
    JSON.stringify(configMaps)
  }), { name: "a" }), { env: { kube } });
    const before = await get();
    Deno.renameSync("next", "token");
    console.log(JSON.stringify([kube.namespace, before.left.reason, (await get()).right]));`;
  const { hostname, port } = new URL(server);
  const { stdout, stderr } = await script(source, ["-A"], {
    cwd: dir.path,
    env: { KUBERNETES_SERVICE_HOST: hostname, KUBERNETES_SERVICE_PORT: port },
  }).ended;
  assertEquals(stdout.trim(), JSON.stringify(["kube-system", "Unauthorized", Option.none]), stderr);
});

test("the example reconciles a real cluster", async () => {
  using cluster = await freshCluster("token");
  const reconcile = async () =>
    (await deno(["run", "-A", `${ROOT}examples/reconcile.ts`, TEST_KUBECONFIG!, cluster.namespace]).ended).stdout
      .trim();
  assertEquals([await reconcile(), await reconcile()], ["created", "unchanged"]);
  await cluster.run(Kube.patch(configMaps, { name: "app-settings" }, { merge: { data: { stray: "1" } } }));
  assertEquals(await reconcile(), "updated");
});

test("the refusal of a Secret does not quote it", async () => {
  using cluster = await freshCluster("token");
  await cluster.run(Kube.create(secrets, { metadata: a, stringData: { password: "hunter2" } }));
  for (
    const io of [
      Kube.patch(secrets, a, { merge: { data: { user: "not base64!" } } }),
      Kube.create(secrets, { metadata: { name: "b" }, data: { a: "hunter2!" } }),
    ]
  ) {
    const text = JSON.stringify(await cluster.refusal(io));
    assert(!text.includes("hunter2") && !text.includes(btoa("hunter2")), text);
  }
});

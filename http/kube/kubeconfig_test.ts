import { IO } from "@penstock/fp";
import * as Kube from "@penstock/fp/http/kube";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { failure, start, success, tempDir, until, utf16 } from "../../tests/_helpers.ts";
import { configMaps, configOf, on } from "../../tests/_kube.ts";
import { script } from "../../tests/_process.ts";
import { closedUrl, serve, serveRaw } from "../../tests/_servers.ts";
import { plant } from "../../tests/_trees.ts";
import { isExempt } from "./_connect/proxy.ts";

const V1 = "client.authentication.k8s.io/v1";
const SECRET = "top-secret-value";
const get = Kube.get(configMaps, { name: "a" });

/** Answers with the path and the token that it was given, and refuses those that `refuses` says. */
const mirror = (refuses = (_: string) => false) =>
  serve(({ url, headers }) => {
    const token = headers.get("authorization") ?? "";
    if (refuses(token)) {
      return Response.json({ kind: "Status", reason: "Unauthorized", message: token }, { status: 401 });
    }
    return Response.json({ kind: "ConfigMap", data: { token, path: new URL(url).pathname } });
  });

Deno.test("KUBECONFIG is merged as kubectl merges it, and ~/.kube/config is the default", async () => {
  await using server = mirror();
  using dir = tempDir();
  plant(dir.path, {
    "a/config": "current-context: y\nclusters: null\nusers:\n- name: u\n  user: { tokenFile: token }\n",
    "a/token": "from-a\n",
    "b/config": utf16(
      `# saved on Windows\r\ncontexts:\r\n- { name: y, context: { cluster: c, user: u, namespace: shop } }\r\n`,
      "le",
    ),
    "empty": "",
    ".kube/config": configOf({ server: `${server.url}/k8s/clusters/1` }, { token: "from-home" }),
  });
  const source = `
    import * as Kube from "@penstock/fp/http/kube";
    const get = Kube.get(Kube.kind(${JSON.stringify(configMaps)}), { name: "a" });
    const { data } = await IO.main(IO.using(Kube.fromKubeconfig(), (kube) => IO.provide({ kube })(get)));
    console.log(data.token, data.path);`;
  const run = async (KUBECONFIG: string, flags = ["-A"]) => {
    // HOME is changed inside, so that Deno itself still finds its cache.
    const { stdout, stderr } = await script(`try { Deno.env.set("HOME", "${dir.path}") } catch {}\n${source}`, flags, {
      cwd: dir.path,
      env: { KUBECONFIG },
    }).ended;
    return (stdout + stderr).trim();
  };
  assertEquals(
    await run("none:a/config::empty:b/config:.kube/config"),
    "Bearer from-a /k8s/clusters/1/api/v1/namespaces/shop/configmaps/a",
  );
  assertEquals(await run(""), "Bearer from-home /k8s/clusters/1/api/v1/namespaces/default/configmaps/a");
  assertStringIncludes(await run("none"), "none of the files");
  assertStringIncludes(await run("none", []), "--allow-env");
});

Deno.test("what is wrong or not supported is named, with no credential, and is never an anonymous connection", async () => {
  using dir = tempDir();
  const cluster = { server: "https://cluster.example" };
  const token = { token: SECRET };
  const pem = (label: string, der = `\x30\x10${SECRET}`) =>
    btoa(`-----BEGIN ${label}-----\n${btoa(der)}\n-----END ${label}-----\n`);
  for (
    const [config, cause] of [
      [`users:\n- user: { token: "${SECRET} }\n  name: [`, "not valid YAML"],
      [SECRET, "not a mapping"],
      ["clusters: 1", "not a list"],
      ["users: [{ name: u }, { name: u }]", "twice"],
      ["", "no context is chosen"],
      [configOf(cluster, token, { user: "other" }), 'no user "other". The kubeconfig has "u"'],
      [configOf(cluster, token, { namespace: 123 }), "Put it in quotes"],
      [configOf(cluster, {}), "{ anonymous: true }"],
      [configOf(cluster, { token: " " }), "{ anonymous: true }"],
      [configOf(cluster, { tokn: SECRET }), "{ anonymous: true }"],
      [configOf(cluster, token, { user: "" }), "{ anonymous: true }"],
      [configOf(cluster, { "auth-provider": { config: token } }), "auth-provider"],
      [configOf(cluster, { username: "u", password: SECRET }), "username"],
      [configOf(cluster, { ...token, "as-groups": ["viewers"] }), "as-groups"],
      [configOf(cluster, { "client-key-data": pem("PRIVATE KEY") }), "needs both"],
      [configOf(cluster, { "client-key-data": `${SECRET}!` }), "not PEM in base64"],
      [configOf(cluster, { "client-key-data": pem("PRIVATE KEY", `\x30\x11${SECRET}`) }), "damaged"],
      [configOf(cluster, { "client-key-data": pem("ENCRYPTED PRIVATE KEY") }), "encrypted"],
      [configOf(cluster, { exec: { command: "x", apiVersion: `${V1}alpha1` } }), "apiVersion"],
      [configOf({}, token), "needs a server"],
      [configOf({ server: `https://u:${SECRET}@cluster.example` }, token), "no password"],
      [configOf({ server: "http://cluster.example" }, token), "unencrypted"],
      [configOf({ ...cluster, "insecure-skip-tls-verify": true }, token), "insecure-skip-tls-verify"],
      [configOf({ ...cluster, "tls-server-name": "other" }, token), "tls-server-name"],
      [configOf({ ...cluster, "certificate-authority": "none" }, token), dir("none")],
      [configOf({ ...cluster, "proxy-url": `nonsense ${SECRET}` }, token), "proxy"],
    ]
  ) {
    Deno.writeTextFileSync(dir("config"), config);
    const error = await failure(Kube.fromKubeconfig({ path: dir("config") }), "KubeError");
    assertStringIncludes(error.message, cause);
    assert(!(Deno.inspect(error) + JSON.stringify(error)).includes(SECRET), error.message);
  }
  assertThrows(() => Kube.fromKubeconfig({ timeout: -1 }), RangeError);
});

Deno.test("neither a client nor a refusal shows the token, and a proxy is used", async () => {
  await using proxy = mirror((token) => token.includes(SECRET));
  using dir = tempDir();
  plant(dir.path, {
    config: configOf({ "server": closedUrl(), "proxy-url": proxy.url, "insecure-skip-tls-verify": "no" }, {
      token: SECRET,
      tokenFile: "none",
    }) + "\n---\n",
  });
  using kube = await success(Kube.fromKubeconfig({ path: dir("config") }));
  const error = await on(kube).refusal(get);
  assertEquals([error.reason, proxy.hits], ["Unauthorized", 1]);
  assert(!Deno.inspect([kube, error], { depth: 9, showHidden: true }).includes(SECRET));
});

Deno.test("the environment's proxy is not used for loopback, and NO_PROXY does not overrule a proxy-url", async () => {
  await using server = mirror();
  await using proxy = mirror();
  await using secure = serveRaw(() => ({}));
  using dir = tempDir();
  const token = { token: SECRET };
  plant(dir.path, {
    plain: configOf({ server: server.url }, token),
    named: configOf({ server: server.url.replace("127.0.0.1", "localhost") }, token),
    secure: configOf({ server: closedUrl().replace("http", "https") }, token),
    proxied: configOf({ "server": server.url, "proxy-url": proxy.url }, token),
  });
  const run = async (paths: string[], flags: string[], env: Record<string, string>) => {
    const source = `
      import * as Kube from "@penstock/fp/http/kube";
      const get = Kube.get(Kube.kind(${JSON.stringify(configMaps)}), { name: "a" });
      for (const path of ${JSON.stringify(paths)}) {
        const result = await IO.using(Kube.fromKubeconfig({ path, retry: { times: 0 } }), (kube) => IO.provide({ kube })(get));
        console.log(result.right?.kind ?? /refused/i.test(result.left.message));
      }
      if (${flags.includes("-A")}) console.log(Deno.env.get("NO_PROXY"));`;
    const { stdout, stderr } = await script(source, flags, { cwd: dir.path, env: { no_proxy: "", ...env } }).ended;
    return (stdout + stderr).trim().split("\n");
  };
  const env = { HTTP_PROXY: proxy.url, HTTPS_PROXY: secure.url, NO_PROXY: "other" };
  assertEquals(await run(["plain", "named", "secure"], ["-A"], env), ["ConfigMap", "ConfigMap", "true", "other"]);
  assertEquals(await run(["plain", "named"], ["-R", "-N"], { ...env, ALL_PROXY: proxy.url }), [
    "ConfigMap",
    "ConfigMap",
  ]);
  assertEquals([server.hits, proxy.hits], [4, 0]);
  assertEquals(await run(["proxied"], ["-A"], { NO_PROXY: "127.0.0.1" }), ["ConfigMap", "127.0.0.1"]);
  assertEquals([server.hits, proxy.hits], [4, 1]);
});

Deno.test("NO_PROXY is read as Go reads it", () => {
  const server = new URL("https://api.prod.example:6443");
  for (const list of ["*", "a, API.prod.example", "*.prod.example", ".example", "prod.example:6443"]) {
    assert(isExempt(server, list), list);
  }
  for (const list of ["", ",", "rod.example", ".api.prod.example", "api.prod.example:443"]) {
    assert(!isExempt(server, list), list);
  }
});

Deno.test("while a token's file is missing or empty the last token will do, until it is refused", async () => {
  let revoked = "";
  await using server = mirror((token) => token === revoked);
  using dir = tempDir();
  plant(dir.path, { config: configOf({ server: server.url }, { tokenFile: "token" }), token: "first" });
  using kube = await success(Kube.fromKubeconfig({ path: dir("config") }));
  const sent = async () => (await on(kube).run(get)).data!.token;
  assertEquals(await sent(), "Bearer first");
  Deno.writeTextFileSync(dir("token"), "");
  assertEquals(await sent(), "Bearer first");
  Deno.removeSync(dir("token"));
  revoked = await sent();
  assertEquals([revoked, await on(kube).reason(get)], ["Bearer first", "NoCredentials"]);
  Deno.writeTextFileSync(dir("token"), "second");
  assertEquals(await sent(), "Bearer second");
});

/** A kubeconfig whose plugin is a shell script. Each run of it adds a line to `runs`. */
async function withPlugin(server: string, body: string, exec = {}, timeout?: number) {
  const dir = tempDir();
  const env = [{ name: "DIR", value: dir.path }];
  plant(dir.path, {
    "runs": "",
    "bin/plugin": `#!/bin/sh\necho "$$" >>"$DIR/runs"\nRUN=$(wc -l <"$DIR/runs")\n${body}\n`,
    "config": configOf({
      server,
      extensions: [{ name: "client.authentication.k8s.io/exec", extension: { audience: "a" } }],
    }, {
      exec: { apiVersion: V1, command: "./bin/plugin", args: ["an arg"], env, interactiveMode: "Never", ...exec },
    }),
  });
  Deno.chmodSync(dir("bin/plugin"), 0o755);
  const kube = await success(Kube.fromKubeconfig({ path: dir("config"), timeout }));
  return {
    ...on(kube),
    kube,
    read: (name: string) => Deno.readTextFileSync(dir(name)),
    [Symbol.dispose]: () => [kube, dir].forEach((each) => each[Symbol.dispose]()),
  };
}
const print = (status: object) =>
  `cat <<END\n${JSON.stringify({ apiVersion: V1, kind: "ExecCredential", status })}\nEND`;

Deno.test("a plugin runs once for all who wait, and again when its token expires or is refused", async () => {
  let revoked = "";
  await using server = mirror((token) => token === revoked);
  const tokens = (count: number) =>
    IO.all(
      Array.from({ length: count }, () => IO.map((map: { data?: Record<string, string> }) => map.data!.token)(get)),
    );
  const record = 'echo "$KUBERNETES_EXEC_INFO" >"$DIR/info"\n';

  using lasting = await withPlugin(
    server.url,
    record + print({ token: "$1 $RUN", expirationTimestamp: "2999-01-01T00:00:00Z" }),
    { provideClusterInfo: true },
  );
  assertEquals(await lasting.run(tokens(5)), Array(5).fill("Bearer an arg 1"));
  assertEquals(JSON.parse(lasting.read("info")), {
    apiVersion: V1,
    kind: "ExecCredential",
    spec: { interactive: false, cluster: { server: server.url, config: { audience: "a" } } },
  });
  revoked = "Bearer an arg 1";
  assertEquals(await lasting.run(tokens(5)), Array(5).fill("Bearer an arg 2"));

  using expiring = await withPlugin(
    server.url,
    print({ token: "t$RUN", expirationTimestamp: new Date().toISOString() }),
  );
  assertEquals([await expiring.run(tokens(1)), await expiring.run(tokens(1))], [["Bearer t1"], ["Bearer t2"]]);
  using unset = await withPlugin(server.url, print({ token: "u$RUN", expirationTimestamp: "0001-01-01T00:00:00Z" }));
  assertEquals([await unset.run(tokens(1)), await unset.run(tokens(1))], [["Bearer u1"], ["Bearer u1"]]);
  revoked = "Bearer same";
  using stubborn = await withPlugin(server.url, print({ token: "same" }));
  assertEquals([await stubborn.reason(get), stubborn.read("runs").split("\n").length - 1], ["Unauthorized", 2]);
});

Deno.test("a plugin is looked for in our PATH, and runs with its own", async () => {
  await using server = mirror();
  const credential = JSON.stringify({ apiVersion: V1, status: { token: "%s" } });
  using client = await withPlugin(server.url, "", {
    command: "sh",
    args: ["-c", `printf '${credential}' "$PATH"`],
    env: [{ name: "PATH", value: "/no/such/folder" }],
  });
  assertEquals((await client.run(get)).data!.token, "Bearer /no/such/folder");
});

Deno.test("a plugin that fails is named, what it printed is not, and no request is sent", async () => {
  await using server = mirror();
  for (
    const [body, cause, exec] of [
      [`${print({ token: SECRET })}\nexit 3`, "exited with 3"],
      [`echo ${SECRET}`, "did not print"],
      [print({}), "did not print"],
      [print({ clientKeyData: SECRET }), "did not print"],
      [print({ token: SECRET, expirationTimestamp: "soon" }), "did not print"],
      [`exec yes ${SECRET}`, "more than 1 MiB"],
      ["", "is not installed. Get it here", { command: "no-such-plugin", installHint: "Get it here" }],
    ] as const
  ) {
    using client = await withPlugin(server.url, body, exec);
    const { message, reason } = await client.refusal(get);
    assert(reason === "NoCredentials" && message.includes(cause) && !message.includes(SECRET), message);
  }
  assertEquals(server.hits, 0);
});

Deno.test("cancelling ends a plugin that hangs, and so does the timeout", async () => {
  using impatient = await withPlugin(closedUrl(), "exec sleep 600", {}, 50);
  assertStringIncludes((await impatient.refusal(get)).message, "timeout");
  using client = await withPlugin(closedUrl(), "exec sleep 600");
  const cancel = start(IO.provide({ kube: client.kube })(get));
  await until(() => client.read("runs"));
  await cancel();
  assertThrows(() => Deno.statSync(`/proc/${client.read("runs").trim()}`), Deno.errors.NotFound);
});

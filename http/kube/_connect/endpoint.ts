// From a kubeconfig's context to where the cluster is and who we are.

import { quote } from "../../../either/_message/mod.ts";
import { fromBase64 } from "../../../either/convert/mod.ts";
import * as File from "../../../file/mod.ts";
import { pipe } from "../../../function/mod.ts";
import * as IO from "../../../io/mod.ts";
import type { KubeconfigOptions } from "../client.ts";
import type { KubeError } from "../error.ts";
import { type Config, reading, type Section } from "./config_files.ts";
import { asConfig, type Endpoint, invalidConfig, tokenIn } from "./connect.ts";
import { isPem } from "./pem.ts";
import { pluginCredentials } from "./plugin.ts";
import { isLoopback } from "./proxy.ts";

/** Passing over one of these would connect as somebody else, or with less checking than the user thinks. */
const UNSUPPORTED = {
  "auth-provider": "Use an exec plugin, such as kubelogin",
  "username": "Use a token or a client certificate",
  "password": "Use a token or a client certificate",
  "as": "Use that user's own credentials",
  "as-uid": "Use that user's own credentials",
  "as-groups": "Use that user's own credentials",
  "as-user-extra": "Use that user's own credentials",
  "insecure-skip-tls-verify": "Give the cluster's certificate-authority",
};

export const endpointOf: (config: Config, options: KubeconfigOptions) => IO.IO<KubeError, Endpoint> = /* @__PURE__ */ IO
  .fn(function* (config, options) {
    const { cluster, user, namespace, url, proxy } = yield* reading(() => choose(config, options));
    const ca = yield* pem(cluster, "certificate-authority");
    const cert = user && (yield* pem(user, "client-certificate"));
    const key = user && (yield* pem(user, "client-key"));
    if (!cert !== !key) return yield* IO.fail(user!.fault("needs both a client-certificate and a client-key"));

    const [token, tokenFile] = yield* reading(
      () => [user?.text("token")?.trim() || undefined, user?.path("tokenFile")],
    );
    const plugin = !token && !tokenFile && !cert && user?.raw("exec");
    const current = tokenFile
      ? pipe(tokenIn(tokenFile), IO.catchIf(() => token !== undefined, () => IO.succeed({})))
      : plugin
      ? yield* reading(() => pluginCredentials(user!.section("exec"), cluster, ca?.text, options.timeout!))
      : undefined;
    const tls = { ca: ca?.text, cert: cert?.text, key: key?.text };
    const paths = { ca: ca?.path, cert: cert?.path, key: key?.path };
    const endpoint = { server: url.href.replace(/\/$/, ""), namespace, proxy, tls, paths, token, current };
    if (!token && !cert && !current) {
      if (options.anonymous) return endpoint;
      return yield* IO.fail(
        invalidConfig(
          "the context has no token, client certificate or exec plugin. To do without, pass { anonymous: true }",
        ),
      );
    }
    if (url.protocol === "http:" && !isLoopback(url)) {
      return yield* IO.fail(cluster.fault("has an http: server, to which credentials would go unencrypted"));
    }
    return endpoint;
  });

function choose(
  config: Config,
  options: KubeconfigOptions,
): { cluster: Section; user?: Section; namespace: string; url: URL; proxy?: string } {
  function find(list: "cluster" | "user" | "context", name: string | undefined): Section {
    const found = name === undefined ? undefined : config[list].get(name);
    if (found) return found;
    const known = [...config[list].keys()].map((each) => quote(each)).join(", ") || "none";
    throw invalidConfig(
      `${
        name === undefined ? `no ${list} is chosen` : `there is no ${list} ${quote(name)}`
      }. The kubeconfig has ${known}`,
    );
  }
  const context = find("context", options.context ?? config.current);
  const cluster = find("cluster", context.text("cluster"));
  const user = context.text("user") ? find("user", context.text("user")) : undefined;
  for (const [key, advice] of Object.entries(UNSUPPORTED)) {
    const section = [cluster, user].find((each) => each?.raw(key));
    if (section) throw section.fault(`has ${key}, which is not supported. ${advice}`);
  }

  const server = cluster.text("server") ?? "";
  const url = URL.parse(server.includes("://") ? server : `https://${server}`);
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || url.search) {
    throw cluster.fault("needs a server: an https: URL with no password or query");
  }
  if ((cluster.text("tls-server-name") ?? url.hostname) !== url.hostname) {
    throw cluster.fault(
      "has a tls-server-name other than its host, which is not supported. Put that name in the server",
    );
  }
  return {
    cluster,
    user,
    url,
    proxy: cluster.text("proxy-url"),
    namespace: options.namespace ?? context.text("namespace") ?? "default",
  };
}

/** Reads what is given inline as `key-data`, or else by a path as `key`. Only in that case does it give the path. */
const pem = /* @__PURE__ */ IO.fn(function* (section: Section, key: string) {
  const [data, path] = yield* reading(() => [section.text(`${key}-data`), section.path(key)]);
  if (!data && !path) return undefined;
  const bytes = data ? fromBase64(data) : undefined;
  const text = !bytes
    ? yield* asConfig(File.readText(path!))
    : bytes._tag === "Right"
    ? new TextDecoder().decode(bytes.right)
    : "";
  return isPem(text)
    ? { text, path: data ? undefined : path }
    : yield* IO.fail(section.fault(`has a ${key} that is damaged, encrypted, or not PEM${data ? " in base64" : ""}`));
});

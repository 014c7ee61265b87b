import { isDeno, needsDeno } from "../../_internal/mod.ts";
import * as IO from "../../io/mod.ts";
import { connect, endpointOf, invalidConfig, loadConfig, settingsOf } from "./_connect/mod.ts";
import type { Client, KubeconfigOptions } from "./client.ts";
import type { KubeError } from "./error.ts";

/**
 * Connects as kubectl does. It sends no request and runs no plugin yet. A setting that it cannot honour is a failure.
 *
 * - Of the files in `KUBECONFIG`, the first to name a thing wins.
 * - A CA, a client certificate, its key and a token may be inline, or paths relative to the file. Files are read for
 *   each request, so they can rotate. One that is missing or half written counts as unchanged.
 * - An `exec` plugin, v1 or v1beta1, runs when it is first needed, and again when its credentials expire or get a 401.
 *   It is looked for in our `PATH`, and not in that of its `env`. It needs `--allow-run`, and without a terminal it
 *   gets the client's `timeout`.
 * - `proxy-url` is used whatever `NO_PROXY` says. Without one, `HTTPS_PROXY`, `HTTP_PROXY`, `ALL_PROXY` and `NO_PROXY`
 *   apply, but never to loopback.
 * - No credentials are a failure, unless `anonymous` is set. So are `auth-provider`, a password, impersonation,
 *   `insecure-skip-tls-verify`, a `tls-server-name` other than the host, and credentials over `http:` beyond loopback.
 *
 * These differ from kubectl, because of Deno:
 *
 * - The CA is trusted beside the public ones, and not in their place.
 * - A client certificate must be X.509 v3.
 * - A server's certificate that is itself a CA, as `openssl req -x509` makes by default, is refused with
 *   `CaUsedAsEndEntity`. Issue one with `CA:FALSE`.
 * - Without `--allow-env` for the proxy variables, in both letter cases, Deno's reading of them stands. It knows no
 *   port or `*.` in `NO_PROXY`, lets that overrule `proxy-url`, and tunnels `https:` to loopback through the proxy.
 *
 * @example
 * ```ts
 * import { Either, File, IO } from "@penstock/fp";
 * import * as Kube from "@penstock/fp/http/kube";
 * import { assertEquals } from "@std/assert";
 *
 * const namespace = File.withTempDir(IO.fn(function* (dir) {
 *   yield* File.writeJson(`${dir}/config`, {
 *     clusters: [{ name: "c", cluster: { server: "https://cluster.example" } }],
 *     users: [{ name: "u", user: { token: "s3cret" } }],
 *     contexts: [{ name: "dev", context: { cluster: "c", user: "u", namespace: "shop" } }],
 *   });
 *   using kube = yield* Kube.fromKubeconfig({ path: `${dir}/config`, context: "dev" });
 *   return kube.namespace;
 * }));
 * assertEquals(await namespace, Either.right("shop"));
 * ```
 */
export function fromKubeconfig(options: KubeconfigOptions = {}): IO.IO<KubeError, Client> {
  const settings = settingsOf(options, "path", "context", "anonymous");
  return IO.gen(function* () {
    if (!isDeno()) return yield* IO.fail(invalidConfig(needsDeno("a real client")));
    return yield* connect(
      yield* endpointOf(yield* loadConfig(options.path), { ...options, timeout: settings.http.timeout }),
      settings,
    );
  });
}

import { isDeno, needsDeno } from "../../_internal/mod.ts";
import * as IO from "../../io/mod.ts";
import { connect, endpointOf, invalidConfig, loadConfig, settingsOf } from "./_connect/mod.ts";
import type { Client, KubeconfigOptions } from "./client.ts";
import type { KubeError } from "./error.ts";

/**
 * Connects as kubectl does. It sends no request and runs no plugin yet. A setting that it cannot honour is a failure.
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

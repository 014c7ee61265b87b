import { isDeno, needsDeno } from "../../_internal/mod.ts";
import * as File from "../../file/mod.ts";
import * as IO from "../../io/mod.ts";
import { asConfig, connect, invalidConfig, settingsOf, tokenIn } from "./_connect/mod.ts";
import type { Client, ClientOptions } from "./client.ts";
import type { KubeError } from "./error.ts";

/** How to connect from inside a pod. */
export interface InClusterOptions extends ClientOptions {
  /** The folder with `token`, `ca.crt` and `namespace`. The default is where Kubernetes mounts the service account. */
  readonly dir?: string | undefined;
}

/**
 * Connects with the service account of the pod that the program runs in. The token and the CA are read for each request,
 * so they can rotate. It needs `--allow-env` for `KUBERNETES_SERVICE_HOST` and `KUBERNETES_SERVICE_PORT`.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import * as Kube from "@penstock/fp/http/kube";
 * import { assertEquals } from "@std/assert";
 *
 * const result = await Kube.inCluster({ dir: "/no/such/folder" });
 * assertEquals(Either.isLeft(result) && result.left.reason, "InvalidConfig");
 * ```
 */
export function inCluster(options: InClusterOptions = {}): IO.IO<KubeError, Client> {
  const { dir = "/var/run/secrets/kubernetes.io/serviceaccount" } = options;
  const settings = settingsOf(options, "dir");
  return IO.gen(function* () {
    if (!isDeno()) return yield* IO.fail(invalidConfig(needsDeno("a real client")));
    const [host, port] = yield* asConfig(
      IO.tryCatch(() => ["HOST", "PORT"].map((part) => Deno.env.get(`KUBERNETES_SERVICE_${part}`))),
    );
    if (!host || !port) {
      return yield* IO.fail(
        invalidConfig("KUBERNETES_SERVICE_HOST or _PORT is not set, so this is not a pod. See fromKubeconfig"),
      );
    }
    const ca = yield* asConfig(File.readText(`${dir}/ca.crt`));
    const namespace = options.namespace ?? (yield* asConfig(File.readText(`${dir}/namespace`))).trim();
    const current = tokenIn(`${dir}/token`);
    yield* current;
    return yield* connect({
      server: `https://${host.includes(":") ? `[${host}]` : host}:${port}`,
      namespace,
      tls: { ca },
      paths: { ca: `${dir}/ca.crt` },
      current,
    }, settings);
  });
}

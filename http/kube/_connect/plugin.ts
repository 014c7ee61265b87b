// Exec credential plugins, as the managed clouds use them.

import { oneLine, quote, toError } from "../../../either/_message/mod.ts";
import { toBase64 } from "../../../either/convert/mod.ts";
import { getOrThrow, tryCatch } from "../../../either/mod.ts";
import { pipe } from "../../../function/mod.ts";
import { decodeAll, MiB, readUpTo } from "../../../io/_text/mod.ts";
import * as IO from "../../../io/mod.ts";
import type { KubeError } from "../error.ts";
import type { Section } from "./config_files.ts";
import { type Credentials, noCredentials } from "./connect.ts";
import { which } from "./which.ts";

/** Credentials are renewed this long before they expire, so that none does on its way. */
const MARGIN_MS = 10_000;

interface Plugin {
  readonly command: string;
  readonly args: string[];
  readonly env: Record<string, string>;
  readonly apiVersion: string;
  readonly interactive: boolean;
  readonly installHint: string | undefined;
}

/** Gives the plugin's credentials. It is run once for all who wait, and again when they expire. Throws for a bad section. */
export function pluginCredentials(
  exec: Section,
  cluster: Section,
  ca: string | undefined,
  timeout: number,
): IO.IO<KubeError, Credentials> {
  const plugin = pluginOf(exec, cluster, ca);
  const tooSlow = () => noCredentials(`the plugin ${quote(plugin.command)} did not end within the client's timeout`);
  const lock = IO.semaphore(1);
  let held: { readonly credentials: Credentials; until: number } | undefined;
  return lock(IO.gen(function* () {
    // The wall clock, since the expiry is a date, and a laptop sleeps.
    if (held && Date.now() < held.until) return held.credentials;
    const { until, ...given } = yield* parse(
      yield* pipe(
        run(plugin),
        IO.timeout(plugin.interactive ? Infinity : timeout),
        IO.catchTag("TimeoutError", () => IO.fail(tooSlow())),
      ),
      plugin,
    );
    const fresh = held = { until, credentials: { ...given, expire: () => void (fresh.until = 0) } };
    return fresh.credentials;
  }));
}

function pluginOf(exec: Section, cluster: Section, ca: string | undefined): Plugin {
  const [command, apiVersion = "", mode = "IfAvailable"] = ["command", "apiVersion", "interactiveMode"].map((key) =>
    exec.text(key)
  );
  const args = exec.list("args");
  if (!command || !args.every((arg) => typeof arg === "string")) {
    throw exec.fault("needs a command, and args that are text");
  }
  if (!/^client\.authentication\.k8s\.io\/v1(beta1)?$/.test(apiVersion)) {
    throw exec.fault("needs the apiVersion client.authentication.k8s.io/v1, or v1beta1");
  }
  const interactive = mode !== "Never" && Deno.stdin.isTerminal();
  if (mode === "Always" && !interactive) throw exec.fault("needs a terminal, and standard input is not one");

  const about = exec.raw("provideClusterInfo") && {
    "server": cluster.text("server"),
    "certificate-authority-data": ca && getOrThrow(toBase64(ca)),
    "proxy-url": cluster.text("proxy-url"),
    "config": cluster.sections("extensions").find((each) => each.text("name") === "client.authentication.k8s.io/exec")
      ?.raw("extension"),
  };
  const env = {
    ...Object.fromEntries(exec.sections("env").map((each) => [each.text("name"), each.text("value") ?? ""])),
    KUBERNETES_EXEC_INFO: JSON.stringify({ apiVersion, kind: "ExecCredential", spec: { interactive, cluster: about } }),
  };
  // A bare name is looked up in PATH, and a path is relative to the kubeconfig.
  return {
    command: /[/\\]/.test(command) ? exec.path("command")! : command,
    args,
    env,
    apiVersion,
    interactive,
    installHint: exec.text("installHint"),
  };
}

/** Gives what the plugin prints. Its standard error is the user's, who may be asked to log in. */
function run({ command, args, env, interactive, installHint }: Plugin): IO.IO<KubeError, Uint8Array> {
  const failure = (why: string) => noCredentials(`the plugin ${quote(command)} ${why}`);
  // Deno looks for a program in the PATH that the program is given, and kubectl in its own.
  const setsPath = !/[/\\]/.test(command) && Object.keys(env).some((name) => name.toUpperCase() === "PATH");
  const found = tryCatch(() => setsPath ? which(command) : undefined);
  const start = IO.tryCatch(() => {
    const child = new Deno.Command((found._tag === "Right" && found.right) || command, {
      args,
      env,
      stdin: interactive ? "inherit" : "null",
      stdout: "piped",
      stderr: "inherit",
    }).spawn();
    return { child, reader: child.stdout.getReader() };
  }, (thrown) => {
    const { name, message } = toError(thrown);
    return failure(
      name !== "NotFound"
        ? `did not start: ${message}`
        : found._tag === "Left"
        ? `cannot be looked for: ${found.left.message}`
        : `is not installed${installHint ? `. ${oneLine(installHint.trim())}` : ""}`,
    );
  });
  return IO.bracket(
    start,
    IO.fn(function* ({ child, reader }) {
      const output = yield* IO.promise(() => readUpTo(MiB, async () => (await reader.read()).value));
      if (output.length > MiB) return yield* IO.fail(failure("printed more than 1 MiB"));
      const { success, code } = yield* IO.promise(() => child.status);
      return success ? output : yield* IO.fail(failure(`exited with ${code}`));
    }),
    async ({ child, reader }) => {
      tryCatch(() => child.kill("SIGKILL")); // It throws if the plugin has ended.
      await Promise.all([reader.cancel(), child.status]);
    },
  );
}

/** What was printed is never quoted, since it may be a credential. */
function parse(output: Uint8Array, { command, apiVersion }: Plugin): IO.IO<KubeError, Credentials & { until: number }> {
  const parsed = tryCatch(() => JSON.parse(getOrThrow(decodeAll(output, {}, () => ""))));
  const printed = Object(parsed._tag === "Right" && parsed.right);
  const { token, clientCertificateData: cert, clientKeyData: key, expirationTimestamp } = Object(printed.status);
  // Go writes a time that is not set as the start of the year 1.
  const expires = expirationTimestamp && !String(expirationTimestamp).startsWith("0001-01-01");
  const until = expires ? Date.parse(expirationTimestamp) - MARGIN_MS : Infinity;
  const isText = [token, cert, key].every((value) => typeof (value ?? "") === "string");
  if (printed.apiVersion === apiVersion && isText && (token || cert) && !cert === !key && !Number.isNaN(until)) {
    return IO.succeed({ token: token || undefined, cert: cert || undefined, key, until });
  }
  const wanted = `an ExecCredential of ${apiVersion} with a token, or with a certificate and its key`;
  return IO.fail(noCredentials(`the plugin ${quote(command)} did not print ${wanted}`));
}

import { ROOT, until } from "./_helpers.ts";

/** Starts a command, and gathers what it prints. */
export function spawn(command: string, args: string[], options: Deno.CommandOptions = {}) {
  const env = { NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1", ...options.env };
  const child = new Deno.Command(command, { stdin: "null", ...options, env, args, stdout: "piped", stderr: "piped" })
    .spawn();
  const printed = { stdout: "", stderr: "" };
  const reading = (["stdout", "stderr"] as const).map(async (name) => {
    for await (const text of child[name].pipeThrough(new TextDecoderStream())) printed[name] += text;
  });
  let over = false;
  const ended = Promise.all([child.status, ...reading]).then(([{ code, signal }]) => {
    over = true;
    return { code, signal, ...printed };
  });
  return {
    ended,
    printed,
    get over() {
      return over;
    },
    kill: (signal: Deno.Signal) => child.kill(signal),
    prints: (text: string) =>
      until(() => {
        if ((printed.stdout + printed.stderr).includes(text)) return true;
        if (over) throw new Error(`The process ended without printing "${text}": ${printed.stderr}`);
      }),
    async [Symbol.asyncDispose]() {
      try {
        child.kill("SIGKILL");
      } catch {
        // It has ended.
      }
      await ended;
    },
  };
}

/** Starts Deno. */
export function deno(args: string[], options?: Deno.CommandOptions) {
  return spawn(Deno.execPath(), args, options);
}

/** The arguments of Deno that run source code, with the root's exports in scope. */
export function scriptArguments(source: string, flags: string[]) {
  const code = `import { Either, File, Http, IO, Option, pipe } from "@penstock/fp";\n${source}`;
  const url = `data:application/typescript,${encodeURIComponent(code)}`;
  return ["run", "--quiet", "--no-prompt", `--config=${ROOT}deno.json`, ...flags, url];
}

/** Starts source code in a process of its own, with only these permissions. */
export function script(source: string, flags: string[] = [], options?: Deno.CommandOptions) {
  return deno(scriptArguments(source, flags), options);
}

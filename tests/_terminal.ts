import { until } from "./_helpers.ts";

/** Whether util-linux's `script` is there to make a pseudo-terminal. Tests that need one are ignored without it. */
export const hasTerminal = (() => {
  try {
    return new TextDecoder().decode(new Deno.Command("script", { args: ["-V"] }).outputSync().stdout)
      .includes("util-linux");
  } catch {
    return false;
  }
})();

/** Starts Deno as the foreground job of a new pseudo-terminal. */
export function denoOnTerminal(args: string[], cwd?: string) {
  const line = [Deno.execPath(), ...args].map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(" ");
  const child = new Deno.Command("script", {
    args: ["--quiet", "--return", "--command", `exec ${line}`, "/dev/null"],
    env: { SHELL: "/bin/sh", NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1", LD_LIBRARY_PATH: "" },
    cwd,
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  const keyboard = child.stdin.getWriter();
  let screen = "";
  let isOver = false;
  const ended = (async () => {
    for await (const text of child.stdout.pipeThrough(new TextDecoderStream())) screen += text;
    const { code } = await child.status;
    isOver = true;
    await keyboard.abort();
    return { code, screen: screen.replaceAll("\r", "") };
  })();
  return {
    ended,
    type: (keys: string) => keyboard.write(new TextEncoder().encode(keys)),
    shows: (text: string) =>
      until(() => {
        if (isOver && !screen.includes(text)) throw new Error(`The job ended without showing "${text}": ${screen}`);
        return screen.includes(text);
      }),
    async [Symbol.asyncDispose]() {
      if (!isOver) child.kill("SIGKILL");
      await ended;
    },
  };
}

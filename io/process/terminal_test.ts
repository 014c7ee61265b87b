import { assertEquals, assertFalse } from "@std/assert";
import { isAlive, playground } from "../../tests/_children.ts";
import { script, scriptArguments } from "../../tests/_process.ts";
import { denoOnTerminal, hasTerminal } from "../../tests/_terminal.ts";

const CTRL_C = "\x03";
const test = (title: string, fn: () => Promise<void>) =>
  Deno.test(hasTerminal ? title : `${title} (needs util-linux's script)`, { ignore: !hasTerminal }, fn);

function onTerminal(source: string, cwd?: string) {
  const start = `import * as Process from "@penstock/fp/io/process";
    const sh = (script) => Process.cmd\`sh -c \${script}\`;`;
  return denoOnTerminal(scriptArguments(`${start}\n${source}`, ["--allow-run"]), cwd);
}

test("Ctrl-C under IO.main exits with 130 after the cleanup, prints no failure and leaves no child", async () => {
  for (
    const [trap, reader] of [
      ["", "run()"],
      ["trap '' INT;", "readText({ killAfter: 100 })"],
      ["", "readText({ group: true })"],
    ]
  ) {
    using dir = playground();
    await using job = onTerminal(
      `const work = pipe(sh("${trap} echo $$ > pid; exec sleep 600"), Process.${reader});
      await IO.main(pipe(work, IO.ensuring(IO.sync(() => console.log("cleaned")))));`,
      dir.path,
    );
    const pid = await dir.pid();
    await job.type(CTRL_C);
    assertEquals(await job.ended, { code: 130, screen: "^Ccleaned\n" });
    assertFalse(isAlive(pid));
  }
});

test("a tool that cleans up after Ctrl-C gets no second signal", async () => {
  using dir = playground();
  const tool = "trap 'echo aborted; exit 1' TERM; trap 'sleep 0.3; echo tidied; exit 1' INT; echo ready; read line";
  await using job = onTerminal(`await IO.main(pipe(sh("${tool}"), Process.run()));`, dir.path);
  await job.shows("ready");
  await job.type(CTRL_C);
  assertEquals(await job.ended, { code: 130, screen: "ready\n^Ctidied\n" });
});

Deno.test("under IO.main, a SIGINT that comes just after its child died of one is still exit 130 and no failure", async () => {
  // The grandchild signals the script once the child has been reaped.
  const late = "(while kill -0 $$; do :; done; kill -INT $PPID) > /dev/null 2>&1 & kill -INT $$";
  const source = `import { cmd, run } from "@penstock/fp/io/process";
    await IO.main(pipe(cmd\`sh -c '${late}'\`, run()));`;
  const { code, stderr } = await script(source, ["--allow-run"]).ended;
  assertEquals([code, stderr], [130, ""]);
});

test("run() lets a child ask on the terminal, and a group is cut off from it", async () => {
  await using job = onTerminal(`
    await pipe(sh("test -t 0 && test -t 1 && echo Name? && read name && echo Hello $name"), Process.run());
    for (const group of [false, true]) console.log((await pipe(sh(": < /dev/tty"), Process.readText({ group })))._tag);`);
  await job.shows("Name?");
  await job.type("Ada\n");
  assertEquals(await job.ended, { code: 0, screen: "Name?\nAda\nHello Ada\nRight\nLeft\n" });
});

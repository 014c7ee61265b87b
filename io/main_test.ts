import { assertEquals, assertStringIncludes } from "@std/assert";
import { script } from "../tests/_process.ts";

Deno.test("main() resolves to the value, and lets the process end", async () => {
  const { code, stdout } = await script(`console.log(await IO.main(IO.succeed("done")))`).ended;
  assertEquals([code, stdout], [0, "done\n"]);
});

Deno.test("main() prints a failure and its causes without a stack, and exits with 1", async () => {
  const source = `
    const root = new Error("100%d root");
    root.cause = root;
    await IO.main(IO.fail([new Error("outer", { cause: root }), "plain", { code: 7 }]));
    console.log("not reached");`;
  const { code, stdout, stderr } = await script(source).ended;
  assertEquals([code, stdout], [1, ""]);
  assertEquals(stderr, "error: outer\n  caused by: 100%d root\nerror: plain\nerror: { code: 7 }\n");
});

Deno.test("main() lets a defect show its stack", async () => {
  const { code, stderr } = await script(`await IO.main(IO.sync(() => { throw new Error("bug"); }))`).ended;
  assertEquals(code, 1);
  assertStringIncludes(stderr, "Error: bug\n");
  assertStringIncludes(stderr, "    at ");
});

const waiting = (cleanup: string) => `
  const say = (text) => IO.sync(() => console.log(text));
  await IO.main(IO.bracket(say("ready"), () => IO.never, () => IO.forEach([say("cleaning"), ${cleanup}, say("clean")], (io) => io)));`;

for (const [signal, expected] of [["SIGINT", 130], ["SIGTERM", 143]] as const) {
  Deno.test(`main() waits for cleanup on ${signal}, and exits with ${expected}`, async () => {
    await using child = script(waiting("IO.sleep(20)"));
    await child.prints("ready");
    child.kill(signal);
    const { code, stdout, stderr } = await child.ended;
    assertEquals([code, stdout, stderr], [expected, "ready\ncleaning\nclean\n", ""]);
  });
}

Deno.test("main() exits at once on a second signal", async () => {
  await using child = script(waiting("IO.never"));
  await child.prints("ready");
  child.kill("SIGINT");
  await child.prints("cleaning");
  child.kill("SIGINT");
  assertEquals((await child.ended).code, 130);
});

Deno.test("main() listens to each signal that the system has, and to no other", async () => {
  const source = `
    const heard = [];
    const add = (signal) => signal === "SIGINT" ? JSON.parse("unknown") : heard.push(signal);
    Object.defineProperties(Deno, { addSignalListener: { value: add }, removeSignalListener: { value() {} } });
    await IO.main(IO.sync(() => console.log(heard.join())));`;
  assertEquals((await script(source).ended).stdout, "SIGTERM,SIGBREAK\n");
});

Deno.test("main() exits with the code of a failure's tag", async () => {
  const codeOf = async (tag: string, exitCodes: object) => {
    const source = `await IO.main(IO.fail({ _tag: "${tag}", message: "no" }), { exitCodes: ${
      JSON.stringify(exitCodes)
    } })`;
    const { code, stderr } = await script(source).ended;
    return [code, stderr.split("\n")[0]!.replace(/.*(RangeError).*/, "$1")];
  };
  assertEquals(await codeOf("Usage", { Usage: 2 }), [2, "error: no"]);
  assertEquals(await codeOf("constructor", { Usage: 2 }), [1, "error: no"]);
  assertEquals(await codeOf("Usage", { Usage: 256 }), [1, "RangeError"]);
});

// The guide's steps write files and import each other, so they run here, in an empty folder, as its reader runs them.

import { assertEquals, assertStringIncludes } from "@std/assert";
import { ROOT, tempDir } from "./_helpers.ts";
import { deno } from "./_process.ts";

const guide = Deno.readTextFileSync(`${ROOT}docs/guide.md`);
const blocks = (kind: string) =>
  Array.from(guide.matchAll(new RegExp("```" + kind + "\n(.*?)```", "gs")), ([, text]) => text!);

Deno.test("each step of the guide compiles, and prints what the guide says", async () => {
  using dir = tempDir();
  const inFolder = (command: string, ...args: string[]) =>
    deno([command, "-qA", "--check", `--config=${ROOT}deno.json`, ...args], { cwd: dir.path }).ended;
  const steps = blocks("ts ignore");
  const test = steps.pop()!;
  const printed = [];
  for (const step of steps) {
    Deno.writeTextFileSync(dir("price.ts"), step);
    const { code, stdout, stderr } = await inFolder("run", "price.ts");
    assertEquals(code, 0, stderr);
    printed.push(stdout.trim());
  }
  assertEquals(printed, ["", "3", "Right(0)", "Right(3) 3", "Done"]);

  const { stdout, stderr } = await inFolder("run", "price.ts", "water");
  assertEquals((stdout + stderr).replace(/file:\S*\/price/g, "file:///tmp/price"), blocks("text")[0]);

  Deno.writeTextFileSync(dir("price_test.ts"), test);
  assertStringIncludes((await inFolder("test", "price_test.ts")).stdout, "1 passed | 0 failed");
});

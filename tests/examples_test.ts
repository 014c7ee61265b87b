import { assertEquals, assertStringIncludes } from "@std/assert";
import { ROOT } from "./_helpers.ts";
import { deno } from "./_process.ts";

Deno.test("deno task examples runs every example, with the permissions that each asks for", async () => {
  const { code, stdout, stderr } = await deno(["task", "--quiet", "examples"], { cwd: ROOT }).ended;
  assertEquals(code, 0, stderr);
  for (
    const expected of [
      "5 of 8 saved",
      "created\nunchanged\n(somebody edits it)\nupdated",
      '{ name: "shop", port: 8080, debug: true, level: "info" }',
      'Unrecognized key: "levle"',
      "2 of 5 rows were left out",
      "409 bob@example.com is taken",
      "403 The credentials do not allow this",
      "1500  WARN query N was slow",
      "Saved 2000 lines",
      "Synced 997 customers, and skipped 3",
      "A forged webhook got 401",
      "Released v1.4.0",
      "2 × tea: that is 6 coins",
      '[ "tea is sold out" ]',
    ]
  ) assertStringIncludes(stdout, expected);
});

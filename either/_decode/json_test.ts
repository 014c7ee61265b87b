import { IO } from "@penstock/fp";
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import fc from "fast-check";
import { failure, SEEDED } from "../../tests/_helpers.ts";
import { findJsonFault } from "./json_fault.ts";
import { parseJsonText, stringifyJson } from "./json.ts";

Deno.test("a JSON error names the line, the column and the usual cause", async () => {
  for (
    const [text, line, column, cause] of [
      [" \n", 1, 1, "empty"],
      ['{\n  "a": 1,\n}', 2, 9, "trailing comma"],
      ["[1,\r\n2,\r]", 2, 2, "trailing comma"],
      ['{\n  // note\n  "a": 1}', 2, 3, "comments"],
      ["[1 /* note */]", 1, 4, "comments"],
      ["```json\n{}\n```", 1, 1, "code fence"],
      ['{"a": NaN}', 1, 7, "NaN"],
      ["[True]", 1, 2, "lower case"],
      ["{'a': 1}", 1, 2, "double quotes"],
      ["{a: 1}", 1, 2, "a name in double quotes"],
      ["<html>", 1, 1, "HTML"],
      ['{"a": [1, 2', 1, 12, "cut off"],
      ['{"a": "C:\\dir"}', 1, 10, "backslash"],
      ['["a\nb"]', 1, 4, "line break"],
      ["{}\n{}", 2, 1, "JSON Lines"],
      ["[1,\u00a02]", 1, 4, "U+00A0"],
      ["[".repeat(1e6), 1, 1e6 + 1, "cut off"],
    ] as const
  ) {
    const error = await failure(parseJsonText(text, () => "Cannot read"), "DecodeError");
    assertEquals([error.issues[0].line, error.issues[0].column], [line, column], error.message);
    assertStringIncludes(error.message, cause);
  }
});

Deno.test("the fault in valid JSON followed by junk is the junk", () => {
  fc.assert(
    fc.property(fc.jsonValue({ stringUnit: "binary" }), fc.nat(2), (value, indent) => {
      const text = `${JSON.stringify(value, null, indent)} `;
      assertEquals(findJsonFault(`${text}@`).offset, text.length);
    }),
    SEEDED,
  );
});

Deno.test("any damage to JSON gives a value or a place inside the text", () => {
  fc.assert(
    fc.property(fc.json(), fc.nat(), fc.string({ maxLength: 2 }), (json, at, junk) => {
      const text = json.slice(0, at % json.length) + junk + json.slice(at % json.length + 1);
      const result = parseJsonText(text, () => "");
      if (result._tag === "Left") assert(result.left.issues[0].column! <= text.length + 1);
      else assertEquals(result.right, JSON.parse(text));
    }),
    SEEDED,
  );
});

Deno.test("what JSON would lose is refused by name", () => {
  const cycle: unknown[] = [];
  cycle.push(cycle);
  for (
    const [value, name] of [
      [undefined, "undefined"],
      [{ a: NaN }, 'NaN at "a"'],
      [[1n], "bigint"],
      [{ a: new Map([[1, 2]]) }, "Map"],
      [{ a: new Date(NaN) }, "invalid Date"],
      [{ a: Promise.resolve() }, "Promise"],
      [{ a: IO.succeed(1) }, "IO that was not run"],
      [cycle, "contains itself"],
    ] as const
  ) {
    const result = stringifyJson(value);
    assert(result._tag === "Left", name);
    assertStringIncludes(result.left, name);
  }
});

import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { MIMEType } from "node:util";
import { SEEDED } from "../../tests/_helpers.ts";
import { bestOffer } from "./accept.ts";
import { contentTypeOf } from "./content_type.ts";
import { parseForm } from "./form.ts";
import { parseMimeType } from "./mime.ts";

const textOf = (...units: string[]) => fc.string({ unit: fc.constantFrom(...units), maxLength: 12, size: "max" });

Deno.test("a media type is parsed as Node's MIMEType parses it", () => {
  const tails = textOf(";", "; ", "=", "a", "B", ";a=", ";b=", '"x;y"', '"\\""', "é", ",", "/");
  fc.assert(
    fc.property(fc.constantFrom("Text/CSV", " a/b ", "a/", "a /b", ""), tails, (start, tail) => {
      let expected;
      try {
        const { essence, params } = new MIMEType(`${start}${tail};z=1`);
        expected = { essence, parameters: new Map(params) };
      } catch {
        expected = undefined;
      }
      assertEquals(parseMimeType(`${start}${tail};z=1`), expected);
    }),
    { ...SEEDED, numRuns: 2_000 },
  );
});

Deno.test("a Content-Type that is odd or comes twice is read as the Fetch standard says", () => {
  for (
    const [header, type, charset] of [
      ["text/csv; header; charset=latin1", "text/csv", "windows-1252"],
      ["text/csv; charset=gbk; charset=utf-8", "text/csv", "gbk"],
      ['text/csv; a="x,y;charset=big5"; charset="g\\bk', "text/csv", "gbk"],
      ["text/plain;charset=gbk, text/html", "text/html", undefined],
      ["text/html;charset=gbk;a=b, text/html;x=y", "text/html", "gbk"],
      ["text/html;charset=gbk, x/x, text/html", "text/html", undefined],
      ["application/json, application/json", "application/json", undefined],
      ["text/html, nonsense, */*,", "text/html", undefined],
      ["json", "", undefined],
    ] as const
  ) {
    const read = contentTypeOf(new Headers({ "content-type": header }));
    assertEquals([read.type, read.charset], [type, charset], header);
  }
});

Deno.test("Accept chooses by quality and closeness, and a parameter rules out only another value of it", () => {
  const offers = ["application/json", "application/json; version=2", "text/csv; charset=utf-8"].map(parseMimeType);
  for (
    const [accept, index] of [
      ["application/json; charset=utf-8", 0],
      ["Application/JSON; odata=verbose", 0],
      ["application/json; charset=utf-8, */*; q=0.1", 0],
      ['application/json; version="2"', 1],
      ["application/json; version=3, text/csv; q=0.1", 2],
      ["text/csv; charset=UTF-8", 2],
      ["*/*, text/csv", 2],
      ["*/*, application/*; q=0", 2],
      ["text/html, *; q=.2, */*; q=.2", 0],
      ["text/csv; charset=latin1", -1],
      ["application/json; charset=utf-8; q=0", -1],
    ] as const
  ) assertEquals(bestOffer(accept, offers), index, accept);
});

Deno.test("a form has the values of URLSearchParams, and is damaged just where those have U+FFFD", () => {
  fc.assert(
    fc.property(textOf("&", "=", "a", "%", "%C3", "%A9", "+", "?", "%25"), (text) => {
      const { fields, damaged } = parseForm(text);
      const params = new URLSearchParams(text);
      for (const name of params.keys()) assertEquals([fields[name]].flat(), params.getAll(name));
      assertEquals(damaged, new Set([...params].filter((pair) => `${pair}`.includes("\uFFFD")).map(([name]) => name)));
    }),
    SEEDED,
  );
});

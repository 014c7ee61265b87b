import { Either, IO, pipe } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import { assertEquals, assertStringIncludes } from "@std/assert";
import fc from "fast-check";
import { z } from "zod";
import { cut, failure, SEEDED, utf16, utf8 } from "../../tests/_helpers.ts";

const read = <A>(text: string, options?: Stream.JsonLinesOptions<A>) =>
  pipe(Stream.fromIterable([utf8(text)]), Stream.jsonLines(options), Stream.retry({ times: 1 }), Stream.collect);

Deno.test("jsonLines() gives what JSON.parse does, up to the first bad line, however the bytes are cut", async () => {
  const line = fc.oneof(
    { weight: 9, arbitrary: fc.json({ stringUnit: "binary" }) },
    fc.constantFrom("", " \t", "{", "1 2"),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(line), fc.constantFrom("\n", "\r\n"), fc.array(fc.nat(200)), async (lines, end, at) => {
      const bad = lines.findIndex((text) => text === "{" || text === "1 2");
      const expected = lines.slice(0, bad < 0 ? undefined : bad).filter((text) => text.trim()).map((text) =>
        JSON.parse(text)
      );
      for (const bytes of [utf8(lines.join(end)), utf16(lines.join(end), "le")]) {
        const seen: unknown[] = [];
        const result = await pipe(
          Stream.fromIterable(cut(bytes, at)),
          Stream.jsonLines(),
          Stream.forEach((value) => void seen.push(value)),
        );
        const failedOn = Either.isLeft(result) && result.left._tag === "DecodeError" ? result.left.issues[0].line : 0;
        assertEquals([seen, failedOn], [expected, bad + 1]);
      }
    }),
    SEEDED,
  );
});

Deno.test("jsonLines() names the line that a schema refuses, also one that waits, and a retry does not skip it", async () => {
  const plain = z.object({ id: z.number().positive() });
  for (const schema of [plain, z.object({ id: z.number() }).refine(({ id }) => Promise.resolve(id > 0))]) {
    assertEquals(await read('{"id":1}\n{"id":2,"more":0}', { schema }), Either.right([{ id: 1 }, { id: 2 }]));
    const { message, issues } = await failure(read('{"id":1}\n\n{"id":-1}\n{"id":2}', { schema }), "DecodeError");
    assertStringIncludes(message, "line 3");
    assertEquals(issues[0].line, 3);
  }
  assertStringIncludes(
    (await failure(read('1\n{"a":1,}'), "DecodeError")).message,
    "line 2, column 7: JSON allows no trailing",
  );
});

Deno.test("jsonLines() has the line limit of lines(), and keeps big integers if asked", async () => {
  assertEquals((await failure(read("1\n12345", { maxLineBytes: 4 }), "TooLargeError")).limit, 4);
  assertEquals(await read("[9007199254740993]", { bigInts: true }), Either.right([[9007199254740993n]]));
});

Deno.test("jsonLines() hands each bad line to onError, and goes on", async () => {
  const lines: unknown[] = [];
  const values = pipe(
    Stream.fromIterable(['1\n{\n\n"a', '"\n2\n']),
    Stream.jsonLines({ schema: z.number(), onError: ({ issues }) => IO.sync(() => lines.push(issues[0]!.line)) }),
  );
  assertEquals([await Stream.collect(values), lines], [Either.right([1, 2]), [2, 4]]);
});

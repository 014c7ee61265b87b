import { assertEquals } from "@std/assert";
import fc from "fast-check";
import { SEEDED } from "../../tests/_helpers.ts";
import { Gatherer } from "./bytes.ts";

Deno.test("a Gatherer gives all its bytes in order, whatever buffers they came in", () => {
  const chunk = fc.tuple(fc.nat(40), fc.constantFrom(0, 65_536, 2 ** 20));
  fc.assert(
    fc.property(fc.array(chunk, { maxLength: 30, size: "max" }), (chunks) => {
      const gatherer = new Gatherer();
      chunks.forEach(([size, spare], index) => gatherer.add(new Uint8Array(size + spare).subarray(spare).fill(index)));
      const expected = chunks.flatMap(([size], index) => Array(size).fill(index));
      assertEquals([gatherer.size, [...gatherer.bytes()]], [expected.length, expected]);
    }),
    { ...SEEDED, numRuns: 30 },
  );
});

Deno.test("a Gatherer lets go of small chunks of large buffers", () => {
  const gatherer = new Gatherer();
  const chunks = Array.from({ length: 100 }, () => new Uint8Array(65_536).subarray(0, 4));
  for (const chunk of chunks) gatherer.add(chunk);
  // Only a chunk that is still held shows the change.
  for (const chunk of chunks) chunk.fill(1);
  assertEquals(gatherer.bytes().filter(Boolean).length, 4 * (100 % 16));
});

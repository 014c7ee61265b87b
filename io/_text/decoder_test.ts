import { assertEquals, assertStringIncludes } from "@std/assert";
import fc from "fast-check";
import { cut, failure, SEEDED, utf16, utf8 } from "../../tests/_helpers.ts";
import { decodeAll, Decoder } from "./decoder.ts";

function inPieces(pieces: Uint8Array[], options: { encoding?: string; lossy?: boolean }) {
  const decoder = new Decoder(options);
  let text = "";
  for (const piece of pieces) if (!decoder.fault) text += decoder.decode(piece, false);
  if (!decoder.fault) text += decoder.decode(new Uint8Array(), true);
  return { text, fault: decoder.fault };
}

const cuts = fc.array(fc.nat(60));

Deno.test("any text comes back whole from each Unicode form, however it is cut", () => {
  const texts = fc.string({
    unit: fc.oneof(fc.string({ unit: "binary", minLength: 1, maxLength: 1 }), fc.constant("\uFFFD")),
  });
  fc.assert(
    fc.property(texts.map((text) => `Aa${text}`), cuts, (text, at) => {
      for (const bytes of [utf8(text), utf8(`\uFEFF${text}`), utf16(text, "le"), utf16(text, "be")]) {
        assertEquals(inPieces(cut(bytes, at), {}), { text, fault: undefined });
      }
    }),
    SEEDED,
  );
});

Deno.test("any bytes are judged as the platform's strict decoder judges them, however they are cut", () => {
  const tricky = fc.constantFrom(
    0x41,
    0x0a,
    0x80,
    0xbd,
    0xbf,
    0xc3,
    0xd8,
    0xdc,
    0xe2,
    0xed,
    0xef,
    0xf0,
    0x9f,
    0xfd,
    0xff,
  );
  const encodings = fc.constantFrom("utf-8", "utf-16le", "utf-16be", "shift_jis");
  fc.assert(
    fc.property(fc.array(tricky), cuts, encodings, (list, at, encoding) => {
      const bytes = new Uint8Array([0x41, 0x41, ...list]);
      let valid = true;
      try {
        new TextDecoder(encoding, { fatal: true }).decode(bytes);
      } catch {
        valid = false;
      }
      const whole = inPieces([bytes], { encoding });
      assertEquals(whole.fault === undefined, valid);
      assertEquals(inPieces(cut(bytes, at), { encoding }), whole);
      assertEquals(inPieces(cut(bytes, at), { encoding, lossy: true }).text, new TextDecoder(encoding).decode(bytes));
    }),
    { ...SEEDED, numRuns: 2_000 },
  );
});

Deno.test("what would be read as garbage is refused, with the way out", async () => {
  for (
    const [bytes, wayOut] of [
      [utf16("name", "le", ""), '{ encoding: "utf-16le" }'],
      [utf16("привет", "be", ""), '{ encoding: "utf-16be" }'],
      [new Uint8Array([0xff, 0xfe, 0, 0, 0x41, 0, 0, 0]), "UTF-32"],
      [utf16("cut", "le").subarray(0, 7), "{ lossy: true }"],
    ] as const
  ) assertStringIncludes((await failure(decodeAll(bytes, {}, () => ""), "DecodeError")).message, wayOut);
});

Deno.test("a first character is given as soon as it is whole", () => {
  for (const text of ["y", "\n", "\x03", "é", "！", "🌊"]) {
    assertEquals(new Decoder({}).decode(utf8(text), false), text);
  }
  for (const options of [{ encoding: "shift_jis" }, { encoding: "utf-8" }, { lossy: true }]) {
    assertEquals(new Decoder(options).decode(utf8("y"), false), "y");
  }
});

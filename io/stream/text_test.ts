import { Either, pipe } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import { assertEquals, assertStringIncludes } from "@std/assert";
import fc from "fast-check";
import { cut, failure, journal, SEEDED, success, utf16, utf8 } from "../../tests/_helpers.ts";

const bytesOf = (...texts: string[]) => Stream.fromIterable(texts.map(utf8));
const textOf = async (chunks: Stream.Stream<never, Uint8Array>) =>
  (await success(pipe(chunks, Stream.decodeText(), Stream.collect))).join("");
const offsets = fc.array(fc.nat(80), { maxLength: 30 });

Deno.test("the same lines come out in every encoding, with any line ends, however the bytes are cut", async () => {
  const line = fc.string({ unit: fc.constantFrom("a", " ", "é", "猫", "🌊", "\uFFFD", "\u2028"), maxLength: 5 });
  const encoders = [
    utf8,
    (text: string) => utf8(`\uFEFF${text}`),
    ...(["le", "be"] as const).map((order) => (text: string) => utf16(text, order)),
  ];
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(line, fc.constantFrom("\n", "\r\n", "\r"))),
      line,
      offsets,
      async (ended, last, at) => {
        // A CR, an empty line and an LF are one line end, and not two.
        fc.pre(!ended.some(([text, end], index) => text === "" && end === "\n" && ended[index - 1]?.[1] === "\r"));
        const expected = [...ended.map(([text]) => text), ...(last ? [last] : [])];
        for (const encode of encoders) {
          const chunks = cut(encode(ended.flat().join("") + last), at);
          assertEquals(await success(pipe(Stream.fromIterable(chunks), Stream.lines(), Stream.collect)), expected);
        }
      },
    ),
    SEEDED,
  );
});

Deno.test("any bytes give the same lines and the same failure, however they are cut", async () => {
  const bytes = fc.array(
    fc.constantFrom(0, 10, 13, 97, 0xc3, 0xa9, 0xe9, 0xef, 0xbb, 0xbf, 0xf0, 0x9f, 0xff, 0xfe, 0xd8),
  );
  const observe = async (chunks: Uint8Array[], options: Stream.LineOptions) => {
    const { log, note } = journal();
    const result = await pipe(Stream.fromIterable(chunks), Stream.lines(options), Stream.forEach(note));
    return [log, Either.isLeft(result) && result.left.message];
  };
  const options = fc.constantFrom({}, { lossy: true }, { maxLineBytes: 3 }, { encoding: "shift_jis", lossy: true });
  await fc.assert(
    fc.asyncProperty(bytes, fc.array(fc.nat(12)), options, async (values, at, options) => {
      const whole = new Uint8Array(values);
      assertEquals(await observe(cut(whole, at), options), await observe([whole], options));
    }),
    { ...SEEDED, numRuns: 2_000 },
  );
});

Deno.test("a legacy byte names its place and the option, which then reads it", async () => {
  const chunks = Stream.fromIterable([utf8("one\r\ntwo\rcaf"), new Uint8Array([0xe9, 10])]);
  for (const decode of [Stream.lines(), Stream.decodeText()]) {
    const { message } = await failure(Stream.collect(decode(chunks)), "DecodeError");
    assertStringIncludes(message, "byte 0xE9 on line 3, column 4");
    assertStringIncludes(message, "encoding");
  }
  const last = async (options: Stream.LineOptions) =>
    (await success(pipe(chunks, Stream.lines(options), Stream.collect)))[2];
  assertEquals([await last({ encoding: "windows-1252" }), await last({ lossy: true })], ["café", "caf\uFFFD"]);
});

Deno.test("a line of 16 MiB passes, and an endless one is refused as soon as it is longer", async () => {
  const chunk = utf8("x".repeat(65_536));
  const [line] = await success(pipe(Stream.fromIterable(Array(256).fill(chunk)), Stream.lines(), Stream.collect));
  assertEquals(line.length, 2 ** 24);
  let read = 0;
  const endless = Stream.fromIterable(function* () {
    for (;; read++) yield chunk;
  }());
  const { message, limit } = await failure(pipe(endless, Stream.lines(), Stream.collect), "TooLargeError");
  assertStringIncludes(message, "line 1 is longer than 16 MiB. Raise { maxLineBytes }");
  assertEquals([limit, read], [2 ** 24, 256]);
});

Deno.test("readers are joined, mapped, filtered and cut", async () => {
  const eachText = (fn: (text: string) => string) =>
    Stream.map((chunk: Uint8Array) => utf8(fn(new TextDecoder().decode(chunk))));
  const upper = eachText((text) => text.toUpperCase());
  assertEquals(await textOf(upper(bytesOf("hello world"))), "HELLO WORLD");
  const chained = pipe(
    bytesOf("  hello world  "),
    eachText((text) => text.trim()),
    upper,
    eachText((text) => `>>> ${text}`),
  );
  assertEquals(await textOf(chained), ">>> HELLO WORLD");
  assertEquals(await textOf(Stream.empty), "");
  assertEquals(
    await textOf(Stream.concat(bytesOf("Hello "), bytesOf("World "), bytesOf("from Go!"))),
    "Hello World from Go!",
  );
  assertEquals(
    await textOf(pipe(bytesOf("a b", " ", "cd e"), Stream.filterBytes((byte) => byte !== 32), Stream.takeBytes(3))),
    "abc",
  );
});

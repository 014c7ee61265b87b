import { Either, IO, pipe } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { CsvParseStream } from "@std/csv/parse-stream";
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { cut, failure, journal, start, success, utf8 } from "../../tests/_helpers.ts";

const TEXT = Array.from({ length: 60_000 }, (_, n) => n).join();
const PACKERS = {
  "gzip": gzipSync,
  "deflate": deflateSync,
  "deflate-raw": deflateRawSync,
  "brotli": brotliCompressSync,
};
const unpacked = (chunks: Uint8Array[], format: string) =>
  pipe(
    Stream.fromIterable(chunks),
    Stream.through(() => new DecompressionStream(format as CompressionFormat)),
    Stream.decodeText(),
  );

Deno.test("through() unpacks what zlib has packed, at each run and for a slow consumer", async () => {
  for (const [format, pack] of Object.entries(PACKERS)) {
    for (const text of [TEXT, "a".repeat(3_000_000), ""]) {
      const stream = unpacked(cut(pack(text), [0, 1, 3, 5_000]), format);
      assert((await success(Stream.collect(stream))).join("") === text, format);
      assert((await success(pipe(stream, Stream.tap(() => IO.sleep(0)), Stream.collect))).join("") === text, format);
    }
  }
});

Deno.test("through() fails for packed data that is cut anywhere or runs on, after nothing but true output", async () => {
  const text = TEXT.slice(0, 60);
  for (const [format, pack] of Object.entries(PACKERS)) {
    const whole = pack(text);
    for (const bytes of [...Array.from(whole.keys(), (end) => whole.subarray(0, end)), new Uint8Array([...whole, 0])]) {
      let seen = "";
      await failure(pipe(unpacked([bytes], format), Stream.forEach((piece) => void (seen += piece))), "DecodeError");
      assert(text.startsWith(seen), `${format}: ${seen}`);
    }
  }
  for (const format of ["gzip", "deflate"] as const) {
    const damaged = PACKERS[format](text).map((byte, index, { length }) =>
      index === length - 1 - (format === "gzip" ? 5 : 0) ? byte ^ 1 : byte
    );
    await failure(Stream.collect(unpacked([damaged], format)), "DecodeError");
  }
});

Deno.test("through() gives what a transform throws as the cause, and a source's failure as it is", async () => {
  const cause = new Error("bad");
  const throwing = () => new TransformStream<number, number>({ flush: () => Promise.reject(cause) });
  const error = await failure(pipe(Stream.fromIterable([1]), Stream.through(throwing), Stream.collect), "DecodeError");
  assertStrictEquals(error.cause, cause);

  const { log, note } = journal();
  const cutShort = pipe(Stream.fromIterable(["a,b\nc,d\ne,", ""]), Stream.tap((text) => text || IO.fail("cut")));
  const slowly = (row: unknown) => pipe(IO.sleep(2), IO.flatMap(() => note(row)));
  assertEquals(
    await pipe(cutShort, Stream.through(() => new CsvParseStream()), Stream.forEach(slowly)),
    Either.left("cut"),
  );
  assertEquals(log, [["a", "b"], ["c", "d"]]);
  assertThrows(() => Stream.through(new TransformStream() as never), TypeError, "Pass a function");
});

Deno.test("through() reads no faster than its consumer, and releases its source however it stops", async () => {
  const { log, note } = journal();
  let read = 0;
  const endless = pipe(
    Stream.paginate(0, (n) => IO.succeed({ items: [utf8(`${read++}`)], next: n })),
    Stream.ensuring(note("closed")),
  );
  const same = Stream.through(() => new TransformStream());
  await pipe(endless, same, Stream.take(3), Stream.forEach(() => IO.sleep(2)));
  assert(read < 8, `${read}`);
  await start(pipe(endless, same, Stream.forEach(() => IO.never)))();
  const first = Stream.through(() =>
    new TransformStream({ transform: (_, output) => (output.enqueue(1), output.terminate()) })
  );
  assertEquals(await pipe(endless, first, Stream.collect), Either.right([1]));
  assertEquals(log, ["closed", "closed", "closed"]);
});

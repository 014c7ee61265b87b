import { Either, File, IO, pipe } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { type } from "arktype";
import fc from "fast-check";
import Papa from "papaparse";
import * as v from "valibot";
import { z } from "zod";
import { failure, success, tempDir } from "../../tests/_helpers.ts";

const encode = (text: string) => new TextEncoder().encode(text);

function cut(bytes: Uint8Array, sizes: number[]) {
  const chunks = [];
  for (let at = 0, turn = 0; at < bytes.length; at += sizes[turn++ % sizes.length]!) {
    chunks.push(bytes.slice(at, at + sizes[turn % sizes.length]!));
  }
  return Stream.fromIterable(chunks);
}

function read(text: string, options: Stream.CsvOptions = {}, sizes = [Infinity]) {
  return pipe(cut(encode(text), sizes), Stream.csv(options), Stream.collect);
}

/** The records and the bad rows, which must be the same for one chunk and for single bytes. */
async function outcome(text: string, options: Stream.CsvOptions = {}) {
  const [whole, byByte] = await Promise.all([[Infinity], [1]].map(async (sizes) => {
    const bad: Either.DecodeError[] = [];
    const records = await success(read(text, { ...options, onError: (error) => bad.push(error) }, sizes));
    return { records, bad: bad.map(({ message }) => message), issues: bad.flatMap(({ issues }) => issues) };
  }));
  assertEquals(whole, byByte);
  return whole!;
}

const recordsOf = async (text: string, options?: Stream.CsvOptions) => {
  const { records, bad } = await outcome(text, options);
  assertEquals(bad, []);
  return records;
};

const refusal = async (text: string, options: Stream.CsvOptions = {}) =>
  (await failure(read(text, { ...options, onError: () => {} }), "DecodeError")).message;

const cell = fc.string({ unit: fc.constantFrom(...'ab1 ,;\t"\r\n=é€😀'), maxLength: 6 });
const table = fc.integer({ min: 2, max: 5 }).chain((width) =>
  fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 1, maxLength: 8 })
);
const sizes = fc.array(fc.integer({ min: 1, max: 20 }), { minLength: 1 });
const namesOf = (rows: string[][]) => rows[0]!.map((_, index) => `c${index}`);

Deno.test("csv() reads what Papa Parse reads, however the bytes are cut", async () => {
  const dialect = fc.record({
    delimiter: fc.constantFrom(",", ";", "\t"),
    newline: fc.constantFrom("\n", "\r\n", "\r"),
    quotes: fc.boolean(),
  });
  const property = fc.asyncProperty(table, dialect, sizes, fc.boolean(), async (rows, dialect, sizes, isEnded) => {
    const data = rows.filter((row) => row.join("").trim() !== "");
    const text = Papa.unparse([namesOf(rows), ...data], dialect) + (isEnded ? dialect.newline : "");
    const expected = Papa.parse(text, { ...dialect, header: true, skipEmptyLines: true });
    assertEquals([expected.errors, expected.data.length], [[], data.length]);
    assertEquals(await success(read(text, {}, sizes)), expected.data);
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
});

Deno.test("what toCsv() writes reads back, here and in Papa Parse", async () => {
  const options = fc.record({ separator: fc.constantFrom(",", ";", "\t"), bom: fc.boolean() });
  const property = fc.asyncProperty(table, options, sizes, async (rows, options, sizes) => {
    const records = rows.map((row) => Object.fromEntries(namesOf(rows).map((name, index) => [name, row[index]])));
    const written = pipe(Stream.fromIterable(records), Stream.toCsv({ ...options, formulas: true }), Stream.collect);
    const text = (await success(written)).join("");
    assertEquals(await success(read(text, {}, sizes)), records);
    const papa = Papa.parse(text, {
      delimiter: options.separator,
      newline: "\r\n",
      header: true,
      skipEmptyLines: true,
    });
    assertEquals(papa.data, records);
  });
  await fc.assert(property, { seed: 2, numRuns: 500 });
});

Deno.test("any text gives the same records and bad rows, however it is cut", async () => {
  const text = fc.string({ unit: fc.constantFrom(...'a ,"\r\né'), maxLength: 30 });
  async function all(text: string, sizes: number[]) {
    const seen: unknown[] = [];
    const result = await pipe(
      cut(encode(`x,y\n${text}`), sizes),
      Stream.csv({ onError: ({ message }) => seen.push(message) }),
      Stream.collect,
    );
    return [seen, Either.isLeft(result) ? result.left.message : result.right];
  }
  const property = fc.asyncProperty(text, sizes, async (text, sizes) => {
    assertEquals(await all(text, sizes), await all(text, [Infinity]));
  });
  await fc.assert(property, { seed: 3, numRuns: 1_000 });
});

Deno.test("csv() reads a file as people save it", async () => {
  const expected = [{ id: "1", name: "Ada" }, { id: "2", name: "Bo" }];
  for (
    const text of [
      "\uFEFFid,name\r\n1,Ada\r\n2,Bo",
      "id;name\r1;Ada\r2;Bo\r",
      "\n id \t name \n\t\n1\tAda\n  \n2\tBo\n\n",
      "sep=|\nid|name\n1|Ada\n2|Bo\n",
      "sep=;\nid;name\n1;Ada\n;\n2;Bo\n",
      'id, "name"\n"1" , "Ada"\n2,Bo\n',
      "id,name,,\n1,Ada,,\n2,Bo,,\n,,,\n",
    ]
  ) assertEquals(await recordsOf(text), expected, text);

  assertEquals(await recordsOf('size;"a,b"\n5" pipe;1,5\n'), [{ "size": '5" pipe', "a,b": "1,5" }]);
  assertEquals(await recordsOf("a;b,c\n1;2,3\n", { separator: ";" }), [{ "a": "1", "b,c": "2,3" }]);
  assertEquals(await recordsOf(""), []);
  assertEquals((await recordsOf("__proto__,b\n1,2")).map((row) => Object.entries(row!)), [[["__proto__", "1"], [
    "b",
    "2",
  ]]]);
});

Deno.test("with columns, a title is passed over, and only those columns are given", async () => {
  const text = 'Staff, March\n"Draft"\n\nNotes;NAME;Id;Notes\nx;Ada;1;y\n';
  assertEquals(await recordsOf(text, { columns: ["id", "name"] }), [{ id: "1", name: "Ada" }]);
  assertEquals(await recordsOf("title\n".repeat(19) + "id\n1", { columns: ["id"] }), [{ id: "1" }]);
  assertStringIncludes(
    await refusal("title\n".repeat(20) + "id\n1", { columns: ["id"] }),
    'no header has the column "id"',
  );
});

Deno.test("a schema's fields are found in any letter case, and only its required ones must be there", async () => {
  const schema = z.object({ name: z.string(), urgent: z.boolean().default(false) });
  assertEquals(await recordsOf("Jobs\nName,URGENT\nx,TRUE\n", { schema }), [{ name: "x", urgent: true }]);
  assertEquals(await recordsOf("name\nx\n", { schema }), [{ name: "x", urgent: false }]);
  assertStringIncludes(await refusal("title,urgent\n", { schema }), 'no header has the column "name"');
  assertStringIncludes(await refusal("Name,NAME\n", { schema }), 'two of its columns are named "name"');
});

Deno.test("a fault of the header, or a quote that is never closed, ends the stream even with onError", async () => {
  const columns = ["id", "email"];
  assertEquals(
    await refusal("Title\nid,mail\n1,a\n", { columns }),
    'Cannot read the CSV: no header has the column "email". Line 2 has "id", "mail"',
  );
  assertStringIncludes(await refusal("", { columns }), "it is empty");
  assertStringIncludes(
    await refusal("id,email,EMAIL \n", { columns: ["Email"] }),
    'two of its columns are named "Email"',
  );
  assertStringIncludes(await refusal("a,b, a\n1,2,3"), 'two of its columns are named "a"');
  assertStringIncludes(await refusal("a;b,c\n"), 'it has ";" and ",". Say which is the separator');
  assertStringIncludes(await refusal("id;a,b\n", { columns: ["id", "a,b"] }), "Say which is the separator");
  assertStringIncludes(await refusal('a,b\n1,2\n"3,4\n5,6\n'), "starts on line 3 is never closed");
  const latin = Stream.fromIterable([encode('a,b\n"x\ny",ca'), Uint8Array.of(0x66, 0xe9, 0x0a)]);
  const { message } = await failure(pipe(latin, Stream.csv(), Stream.collect), "DecodeError");
  assertStringIncludes(message, "byte 0xE9 on line 3, column 7 is not UTF-8");
});

Deno.test("a bad row names the line on which it starts, and its column", async () => {
  const schema = z.object({ note: z.string(), price: z.number() });
  const text = 'note,price\r\n"two\r\nlines",1\r\n\r\na,"1,234"\r\nb\r\nc,1,2\r\n"d"x,1\r\n007,2.5\r\ne,\r\n';
  const { records, bad, issues } = await outcome(text, { schema });
  assertEquals(records, [{ note: "two\r\nlines", price: 1 }, { note: "007", price: 2.5 }]);
  assertEquals(issues.map(({ line, path }) => [line, path?.[0]]), [[5, "price"], [6, undefined], [7, undefined], [
    8,
    undefined,
  ], [10, "price"]]);
  assertStringIncludes(bad[0]!, 'for "1,234", write it as digits');
  assertEquals(bad[1], "Cannot read line 6 of the CSV: it has 1 cell, but the header on line 1 has 2");
  assertStringIncludes(bad[3]!, "cell 1 has text after its closing quote");
  assertStringIncludes((await outcome("Report,,\na,b,c\n")).bad[0]!, "If that line is a title, pass { columns }");

  const seen: unknown[] = [];
  await failure(
    pipe(cut(encode(text), [7]), Stream.csv({ schema }), Stream.forEach((row) => seen.push(row))),
    "DecodeError",
  );
  assertEquals(seen, records.slice(0, 1));
});

Deno.test("cells convert for Zod, Valibot and ArkType, and an empty one is absent unless text is asked for", async () => {
  const schemas = [
    z.object({ n: z.number(), ok: z.boolean().optional(), code: z.string() }),
    z.object({ n: z.number(), ok: z.boolean().optional(), code: z.string() }).refine(() => Promise.resolve(true)),
    v.object({ n: v.number(), ok: v.optional(v.boolean()), code: v.string() }),
    type({ "n": "number", "ok?": "boolean", "code": "string" }),
  ];
  for (const schema of schemas) {
    const { records, issues } = await outcome("n,ok,code\n1,TRUE,007\n 2.5 ,,\n0x10,no,a\n,no,a\n-3,no,1\n", {
      schema,
    });
    assertEquals(records, [{ n: 1, ok: true, code: "007" }, { n: 2.5, code: "" }, { n: -3, ok: false, code: "1" }]);
    assertEquals(issues.map(({ line, path }) => [line, path]), [[4, ["n"]], [5, ["n"]]]);
  }
});

Deno.test("onError's IO is waited for, and its failure ends the stream", async () => {
  let count = 0;
  const onError = () => pipe(IO.sleep(1), IO.flatMap(() => ++count > 1 ? IO.fail("too many") : IO.succeed(0)));
  const rows = pipe(cut(encode("a,b\n1\n2,3\n4\n5,6"), [3]), Stream.csv({ onError }));
  const seen: unknown[] = [];
  assertEquals(await pipe(rows, Stream.forEach((row) => seen.push(row))), Either.left("too many"));
  assertEquals(seen, [{ a: "2", b: "3" }]);
});

Deno.test("a row past the limit is refused as soon as it is that long", async () => {
  assertEquals(await recordsOf("a,b\n€,1\n", { maxLineBytes: 5 }), [{ a: "€", b: "1" }]);
  await failure(read("a,b\n€,12\n", { maxLineBytes: 5 }), "TooLargeError");
  let chunks = 0;
  const endless = Stream.fromIterable((function* () {
    yield encode('a,b\n"');
    for (const chunk = encode('x""\n'.repeat(16_384));; chunks++) yield chunk;
  })());
  const { message } = await failure(pipe(endless, Stream.csv(), Stream.collect), "TooLargeError");
  assertStringIncludes(message, "starts on line 2 is longer than 16 MiB");
  assertEquals(chunks, 255);
  assertThrows(() => Stream.csv({ separator: "::" }), RangeError);
});

const written = async (records: object[], options?: Stream.ToCsvOptions) =>
  (await success(pipe(Stream.fromIterable(records as never[]), Stream.toCsv(options), Stream.collect))).join("");

Deno.test("toCsv() writes a header even for no rows, and each kind of value", async () => {
  assertEquals(await written([], { columns: ["a", "b"], bom: true }), "\uFEFFa,b\r\n");
  const record = { a: null, b: undefined, c: new Date(0), d: 2n ** 64n, e: false, f: -1.5 };
  assertEquals(
    await written([record]),
    "a,b,c,d,e,f\r\n,,1970-01-01T00:00:00.000Z,18446744073709551616,false,-1.5\r\n",
  );
  assertEquals(await written([{ a: 1, b: 2 }], { columns: ["b"] }), "b\r\n2\r\n");
});

Deno.test("toCsv() keeps a spreadsheet from running text", async () => {
  const records = ["=1+1", "+1", "-1e3", "-1+1", "@a", "\tx", "a=1"].map((text) => ({ "=h": text }));
  assertEquals((await written(records)).split("\r\n"), [
    "'=h",
    "'=1+1",
    "+1",
    "-1e3",
    "'-1+1",
    "'@a",
    '"\'\tx"',
    "a=1",
    "",
  ]);
  assertEquals(await written(records.slice(0, 1), { formulas: true }), "=h\r\n=1+1\r\n");
});

Deno.test("toCsv() refuses what it would lose, and the old file stays", async () => {
  using dir = tempDir();
  Deno.writeTextFileSync(dir("out.csv"), "old");
  for (
    const [second, why] of [[{ a: [1] }, "is no text"], [{ a: new Date(NaN) }, "valid Date"], [
      { b: 1 },
      "is not in the first",
    ]] as const
  ) {
    const saved = pipe(
      Stream.fromIterable<object>([{ a: 1 }, second]),
      Stream.toCsv(),
      Stream.into(File.sink(dir("out.csv"))),
    );
    const { message } = await failure(saved, "DecodeError");
    assertStringIncludes(message, "Cannot write record 2 as CSV");
    assertStringIncludes(message, why);
  }
  assertEquals(Deno.readTextFileSync(dir("out.csv")), "old");
});

import { Either } from "@penstock/fp";
import * as Convert from "@penstock/fp/either/convert";
import { assertEquals, assertStringIncludes } from "@std/assert";
import { stub } from "@std/testing/mock";
import fc from "fast-check";
import { failure, SEEDED } from "../../tests/_helpers.ts";
import { parseJsonText, stringifyJson } from "./json.ts";

const EXACT = { bigInts: true };
const parse = (text: string) => Either.getOrThrow(parseJsonText(text, () => "", EXACT));
const write = (value: unknown, indent?: number) => Either.getOrThrow(stringifyJson(value, indent, EXACT));

const texts = fc.oneof(fc.string(), fc.constantFrom("12345678901234567890", '\\"9007199254740993', "\\", "__proto__"));
const { values } = fc.letrec((tie) => ({
  values: fc.oneof(
    { maxDepth: 4 },
    fc.bigInt(),
    fc.integer({ min: -3, max: 3 }).chain((n) => fc.constantFrom(2n ** 53n + BigInt(n), BigInt(n) - 2n ** 53n)),
    fc.jsonValue({ maxDepth: 0 }),
    texts,
    fc.array(tie("values"), { maxLength: 4 }),
    fc.dictionary(texts, tie("values"), { maxKeys: 4 }),
  ),
}));

Deno.test("bigInts reads and writes as the engine does when it is given the source text", () => {
  const { rawJSON } = JSON as unknown as { rawJSON(text: string): unknown };
  const revive = (_: string, value: unknown, context?: { source?: string }) =>
    /^-?\d+$/.test(context?.source ?? "") && !Number.isSafeInteger(value) ? BigInt(context!.source!) : value;
  fc.assert(
    fc.property(values, fc.nat(2), (value, indent) => {
      const text = JSON.stringify(value, (_, item) => typeof item === "bigint" ? rawJSON(`${item}`) : item, indent);
      assertEquals(write(value, indent), text);
      assertEquals(parse(text), JSON.parse(text, revive));
      assertEquals(write(parse(text), indent), text);
    }),
    SEEDED,
  );
});

Deno.test("bigInts leaves fractions, exponents and safe integers as numbers, and takes the last of a repeated key", () => {
  const others = "[0.12345678901234567890, 12345678901234567890.5, 12345678901234567890E2, 9007199254740991, -0]";
  assertEquals(parse(others), JSON.parse(others));
  assertEquals(parse('{"a": 9007199254740993, "a": "1", "b": "1", "b": -9007199254740993}'), {
    a: "1",
    b: -9007199254740993n,
  });
});

Deno.test("bigInts reads any depth, and refuses an integer past 10,000 digits", async () => {
  let value = parse(`${"[".repeat(50_000)}9007199254740993${"]".repeat(50_000)}`);
  while (Array.isArray(value)) value = value[0];
  assertEquals(value, 9007199254740993n);
  assertEquals(parse(`-${"9".repeat(10_000)}`), 1n - 10n ** 10_000n);
  const error = await failure(parseJsonText(`[${"9".repeat(10_001)}]`, () => "", EXACT), "DecodeError");
  assertStringIncludes(error.message, "column 2: an integer has more than 10000 digits");
});

Deno.test("a string that has the writer's mark stays a string", () => {
  const randoms = [0.5, 0.25];
  using _ = stub(Math, "random", () => randoms.shift()!);
  assertEquals(write(["i:7", 8n]), '["i:7",8]');
  assertEquals(randoms, []);
});

Deno.test("Convert keeps a 19-digit id with bigInts, and names the option without it", async () => {
  const text = '{"id":1234567890123456789}';
  const record = Either.getOrThrow(Convert.parseJson(text, EXACT));
  assertEquals(Convert.toJson(record, EXACT), Either.right(text));
  assertStringIncludes((await failure(Convert.parseJson(text), "DecodeError")).message, "{ bigInts: true }");
  assertStringIncludes((await failure(Convert.toJson(record), "ConvertError")).message, "{ bigInts: true }");
  await failure(Convert.parseJson("1e400", EXACT), "DecodeError");
  await failure(Convert.toJson([1n, NaN], EXACT), "ConvertError");
  assertEquals([1, 2].map(Convert.toJson), [Either.right("1"), Either.right("2")]);
});

import { Either, Option, pipe, Predicate } from "@penstock/fp";
import * as Convert from "@penstock/fp/either/convert";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import fc from "fast-check";
import { z } from "zod";
import { failure, SEEDED, utf8 } from "../../tests/_helpers.ts";

const { toInt, toUint, toFloat, toBool, toText } = Convert;
const { right, getOrThrow } = Either;
type To = (value: unknown, options?: Convert.ConvertOptions<never>) => Either<Convert.ConvertError, unknown>;

Deno.test("text converts as people type it, and so do other exact values", () => {
  for (
    const [to, expected, ...values] of [
      [toInt, 5, "5", " +5\n", "\u00a0005", 5n, Object(5), { valueOf: () => 5 }, { toString: () => "5" }],
      [toInt, 123, "123"],
      [toUint, 0, "-0", -0, null, undefined],
      [toFloat, 6.5, "6.5", "+65e-1", " 6.50 "],
      [toFloat, 5, "5", "5.", 5n],
      [toFloat, 2 ** 64, 2n ** 64n, "18446744073709551616", "18446744073709552000"],
      [toBool, true, "TRUE", " yes", "On", "1", 3, 4.5, true],
      [toBool, false, "False", "no", "off", "0", 0, null],
      [toText, "7", 7, 7n, utf8("7"), Object("7"), { toString: () => "7" }],
      [toText, "1970-01-01T00:00:00.000Z", new Date(0)],
    ] as [To, ...unknown[]][]
  ) for (const value of values) assert(Object.is(getOrThrow(to(value)), expected), Deno.inspect(value));
});

Deno.test("what does not convert exactly is refused, and can… agrees", async () => {
  const throwing = { toString: () => assert(false) };
  const never = [{}, [], [1], Symbol(), () => 1, throwing, Object.create(null), new Date(NaN)];
  const notNumbers = [
    ...never,
    "",
    " ",
    "12abc",
    "1,5",
    "1 000",
    "0x10",
    "1_0",
    "Infinity",
    "1e999",
    "1e-999",
    "٥",
    NaN,
    Infinity,
    true,
    new Date(0),
    "9007199254740993",
    2n ** 53n + 1n,
  ];
  for (
    const [to, can, values] of [
      [toInt, Convert.canInt, [...notNumbers, 1.5, "1.5", "1.000", 2 ** 53]],
      [toUint, Convert.canUint, [...notNumbers, -1, "-1"]],
      [toFloat, Convert.canFloat, [...notNumbers, ".", "1.2.3"]],
      [toText, Convert.canText, [...never, new Uint8Array([0xe9])]],
      [toBool, Predicate.never, [...never, "", "maybe", "2", NaN]],
    ] as [To, (value: unknown) => boolean, unknown[]][]
  ) {
    for (const value of values) {
      assert(Object.is((await failure(to(value), "ConvertError")).value, value));
      assert(!can(value));
    }
  }
  assertEquals(
    (await failure(toInt("cat\n"), "ConvertError")).message,
    'Cannot convert "cat\\n" to integer: write it as digits alone',
  );
  assert((await failure(toFloat(`${"1".repeat(1_000_000)}x`), "ConvertError")).message.length < 200);
});

Deno.test("the options choose what counts", () => {
  assertEquals([toInt(null, { fallback: 8 }), toBool(undefined, { fallback: true }), toText("a", { strings: false })], [
    right(8),
    right(true),
    right("a"),
  ]);
  for (
    const result of [
      toInt("x", { fallback: 8 }),
      toText(null, { required: true }),
      toInt("1", { strings: false }),
      toInt(Object(1), { unwrap: false }),
    ]
  ) {
    assert(Either.isLeft(result));
  }
  const unread = { toString: () => assert(false) };
  assertEquals(["cat", unread, true, {}].map((value) => Convert.canInt(value, { typeOnly: true })), [
    true,
    true,
    false,
    false,
  ]);
  assertEquals(["1", "2"].map(toInt as (value: unknown) => unknown), [right(1), right(2)]);
});

Deno.test("numbers, text, bytes and JSON survive a round trip", () => {
  fc.assert(
    fc.property(
      fc.maxSafeInteger(),
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      fc.string({ unit: "binary" }),
      fc.uint8Array(),
      fc.jsonValue(),
      (int, float, text, bytes, json) => {
        assertEquals(toInt(getOrThrow(toText(int))), right(int));
        assertEquals(toFloat(getOrThrow(toText(float))), right(float + 0));
        assertEquals(
          toText(getOrThrow(Convert.fromBase64(getOrThrow(Convert.toBase64(`\uFEFF${text}`))))),
          right(`\uFEFF${text}`),
        );
        assertEquals(Convert.fromBase64(getOrThrow(Convert.toBase64(bytes))), right(bytes));
        assertEquals(Convert.parseJson(getOrThrow(Convert.toJson(json))), right(JSON.parse(JSON.stringify(json))));
      },
    ),
    { ...SEEDED, numRuns: 1_000 },
  );
});

Deno.test("base64 is read as it is mailed or put in a URL, but not when it is damaged", () => {
  const json = '{"foo": 1, "bar": "2"}';
  assertEquals([Convert.toBase64(utf8("foo")), Convert.toBase64(json)], [
    right("Zm9v"),
    right("eyJmb28iOiAxLCAiYmFyIjogIjIifQ=="),
  ]);
  assertEquals(Convert.fromBase64("Zm9v"), right(utf8("foo")));
  for (const text of ["8J+M\r\nig==", "8J-Mig"]) assertEquals(Convert.fromBase64(text), right(utf8("🌊")));
  for (const text of ["Z", "Zm9", "Zm", "Zg==Zg==", "é"]) assert(Either.isLeft(Convert.fromBase64(text)), text);
  assert(Either.isLeft(Convert.toBase64("\ud83c")));
});

Deno.test("toRecord and parseJson change no prototype, and lose nothing", async () => {
  const record = getOrThrow(Convert.toRecord(["foo", 1, "bar", "2"]));
  assertEquals(Convert.toJson(record), right('{"foo":1,"bar":"2"}'));
  for (
    const made of [Convert.toRecord(["__proto__", { admin: true }]), Convert.parseJson('{"__proto__":{"admin":true}}')]
  ) {
    const value = getOrThrow(made as Either<unknown, object>);
    assertEquals([Object.keys(value), "admin" in value, "admin" in {}], [["__proto__"], false, false]);
  }
  for (const items of [["a"], ["a", 1, "a", 2], [{}, 1]]) await failure(Convert.toRecord(items), "ConvertError");
  assertEquals(
    Convert.parseJson('\uFEFF["\\"9007199254740993", 0.12345678901234567]'),
    right(['"9007199254740993', 0.12345678901234567]),
  );
  for (const number of ["9007199254740993", "1e999"]) {
    assertStringIncludes((await failure(Convert.parseJson(`["\\\\",\n${number}]`), "DecodeError")).message, "line 2");
  }
  assertEquals(Object.keys(getOrThrow(Convert.toRecord(Array(1_000_000).keys()))).length, 500_000);
});

Deno.test("unerase really checks the type, by a primitive, a class, a guard or a schema", async () => {
  class Cat {}
  function isEven(value: unknown): value is number {
    return typeof value === "number" && value % 2 === 0;
  }
  for (
    const [type, good, bad] of [
      [Number, 42, "42"],
      [String, "a", Object("a")],
      [BigInt, 1n, 1],
      [Cat, new Cat(), {}],
      [URL, new URL("a:"), "a:"],
      [Date, new Date(), 0],
      [isEven, 2, 3],
      [z.int(), 1, 1.5],
    ] as const
  ) {
    assertEquals<unknown>(Convert.unerase(type)(Convert.erase(good)), good);
    await failure(Convert.safeUnerase(type)(bad), "ConvertError");
    assertThrows(() => Convert.unerase(type)(bad), Convert.ConvertError);
  }
  assertThrows(() => Convert.unerase(z.int().refine(() => Promise.resolve(true)))(1), TypeError, "asynchronous");
  assertEquals([Convert.eraseFn(() => 42)(), Convert.eraseFn((n) => `${n}`, Number)(42)], [right(42), right("42")]);
  assertStringIncludes(
    (await failure(Convert.eraseFn((x, y) => x + y, Number, Number)(1), "ConvertError")).message,
    "Argument 2",
  );
  assertEquals(Convert.castArray(Predicate.or(Predicate.isNumber, Predicate.isNil))([1, 2, null]), right([1, 2, null]));
  assertStringIncludes((await failure(Convert.castArray(Number)([1, 2, null]), "ConvertError")).message, "At index 2");
});

Deno.test("a codec turns throws and Lefts into ConvertErrors", async () => {
  const percent = Convert.codec({
    name: "percentage",
    encode: (n: number) => n <= 100 ? `${n}%` : Either.left("too much"),
    decode: (text: string) => toInt(/^(.*)%$/.exec(text)![1]),
  });
  assertEquals(pipe(percent.encode(5), Either.flatMap(percent.decode)), right(5));
  assertStringIncludes((await failure(percent.encode(101), "ConvertError")).message, "too much");
  assertEquals([
    (await failure(percent.decode("5"), "ConvertError")).target,
    (await failure(percent.decode("x%"), "ConvertError")).target,
  ], ["percentage", "integer"]);
});

Deno.test("Must, Ignore, Ptr and Value have their counterparts", () => {
  assertEquals([getOrThrow(toInt("1")), pipe(toInt("abc"), Either.getOrElse(() => 0))], [1, 0]);
  assertThrows(() => getOrThrow(toInt("abc")), Convert.ConvertError);
  assertEquals([Option.some(42), Option.fromNullable(null)].map(Option.getOrElse(() => 7)), [42, 7]);
});

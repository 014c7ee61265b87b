import { Either, pipe, TaggedError } from "@penstock/fp";
import { assert, assertEquals, assertInstanceOf, assertStrictEquals } from "@std/assert";

class Broken extends TaggedError {
  readonly _tag = "Broken";
  constructor(readonly detail: unknown, cause?: unknown) {
    super("it broke", { cause });
  }
}
const json = (value: unknown) => JSON.parse(JSON.stringify(value));

Deno.test("a tagged error is an Error named after its tag", () => {
  const error = new Broken(1);
  assertInstanceOf(error, Error);
  assertEquals([error.name, String(error), error.stack?.split("\n")[0]], [
    "Broken",
    "Broken: it broke",
    "Broken: it broke",
  ]);
});

Deno.test("its JSON has the tag, the message, the fields and the causes", () => {
  const root = Object.assign(new TypeError("root", { cause: "text" }), { code: "E1" });
  assertEquals(json(new Broken([1], new AggregateError([root], "several"))), {
    _tag: "Broken",
    message: "it broke",
    detail: [1],
    cause: {
      name: "AggregateError",
      message: "several",
      errors: [{ name: "TypeError", message: "root", code: "E1", cause: "text" }],
    },
  });
});

Deno.test("its JSON ends on a cycle, and keeps a value that is only shared", () => {
  const shared = { n: 1 };
  const error = new Broken([shared, shared]);
  error.cause = new Broken({ back: error }, error);
  assertEquals(json(error).detail, [shared, shared]);
  assertEquals(json(error).cause, {
    _tag: "Broken",
    message: "it broke",
    detail: { back: "[Circular]" },
    cause: "[Circular]",
  });
});

Deno.test("its JSON keeps fields that JSON.stringify would lose or throw on", () => {
  const detail = [10n, NaN, new Set([1]), new Map([["a", 1]]), new Date(0)];
  assertEquals(json(new Broken(detail)).detail, ["10", "NaN", [1], [["a", 1]], "1970-01-01T00:00:00.000Z"]);
  let deep = new Broken(0);
  for (let count = 0; count < 20_000; count++) deep = new Broken(0, deep);
  assert(JSON.stringify(deep).includes("[Too deep]"));
});

Deno.test("wrapError() and withCode() keep the class and the fields, and change no input", () => {
  const original = new Broken(7);
  const error = pipe(original, Either.wrapError("database"), Either.withCode(500));
  assertInstanceOf(error, Broken);
  assertEquals([error._tag, error.detail, error.code, error.message], ["Broken", 7, 500, "database: it broke"]);
  assertStrictEquals(error.cause, original);
  assertEquals(json(original), { _tag: "Broken", message: "it broke", detail: 7 });
});

Deno.test("wrapError() and withCode() work on a DOMException", () => {
  const error = pipe(new DOMException("late", "TimeoutError"), Either.wrapError("sync"), Either.withCode(504));
  assertEquals<unknown>([error.name, error.message, error.code], ["TimeoutError", "sync: late", 504]);
});

import { Either, pipe } from "@penstock/fp";
import { assert, assertEquals, assertInstanceOf, assertNotEquals, assertStrictEquals, assertThrows } from "@std/assert";

const { left, right } = Either;

Deno.test("assertEquals tells Eithers apart, and draining a Left's iterator ends", () => {
  assertNotEquals(left(1), left(2));
  assertNotEquals<unknown>(left(1), right(1));
  assertEquals<unknown>([...left(1)], [left(1)]);
  assertEquals([...right(1)], []);
});

Deno.test("each side's callbacks leave the other side alone", () => {
  const never = () => {
    throw new Error("called");
  };
  assertEquals(
    pipe(left(1), Either.map(never), Either.flatMap(never), Either.tap(never), Either.filter(never, never)),
    left(1),
  );
  assertEquals(pipe(right(1), Either.mapLeft(never), Either.orElse(never), Either.tapLeft(never)), right(1));
});

Deno.test("gen() runs finally and using once, and the first failure stands", () => {
  const log: string[] = [];
  function* helper() {
    try {
      yield* left("first");
    } finally {
      log.push(yield* right("finally"));
      yield* left("second");
    }
  }
  const result = Either.gen(function* () {
    using _resource = { [Symbol.dispose]: () => log.push("dispose") };
    yield* helper();
    log.push("resumed");
  });
  assertEquals([result, log], [left("first"), ["finally", "dispose"]]);
});

Deno.test("gen() refuses an async generator and a bare yield", () => {
  assertThrows(() => Either.gen(async function* () {} as never), TypeError, "plain function*");
  assertThrows(
    () =>
      Either.gen(function* () {
        // deno-lint-ignore penstock/no-bare-yield
        yield right(1) as never;
      }),
    TypeError,
    "yield*",
  );
});

Deno.test("tryCatch() keeps an Error, and wraps anything else", () => {
  const throwing = (value: unknown) =>
    Either.getOrThrow(Either.swap(Either.tryCatch(() => {
      throw value;
    })));
  const error = new RangeError("mine");
  assertStrictEquals(throwing(error), error);
  for (const value of ["text", 1, null, undefined, Symbol("s"), Object.create(null)]) {
    assertInstanceOf(throwing(value), Error);
    assertStrictEquals(throwing(value).cause, value);
  }
});

Deno.test("functions work on a copy", () => {
  const copy = structuredClone(left({ _tag: "Gone" as const }));
  assert(Either.isLeft(copy));
  assertEquals(pipe(copy, Either.catchTag("Gone", () => right(1))), right(1));
  assertThrows(() => Either.revive({ _tag: "Some" } as never), TypeError, "_tag");
});

Deno.test("catchTag() passes other failures, tagged or not", () => {
  for (const error of [null, undefined, "Gone", { _tag: "Other" }]) {
    assertEquals(Either.catchTag("Gone", () => right(1))(left(error)), left(error));
  }
});

Deno.test("matchTag() does not take an inherited name for a handler", () => {
  assertThrows(() => Either.matchTag({ A: () => 1 })({ _tag: "toString" } as never), TypeError, '"toString"');
});

Deno.test("a division by zero is a tagged failure that fold() reports", () => {
  const divide = Either.fn(function* (a: number, b: number) {
    return b === 0 ? yield* left({ _tag: "MathError", message: "Division by zero" }) : a / b;
  });
  const report = (result: ReturnType<typeof divide>) =>
    pipe(result, Either.fold((error) => `Error [${error._tag}]: ${error.message}`, (n) => `Result: ${n}`));
  assertEquals([report(divide(10, 0)), report(divide(10, 2))], ["Error [MathError]: Division by zero", "Result: 5"]);
});

Deno.test("an Either prints readably, also when it holds itself", () => {
  assertEquals(Deno.inspect([left("a"), right({ n: 1 })]), '[ Left("a"), Right({ n: 1 }) ]');
  const box: { self?: unknown } = {};
  box.self = right(box);
  assert(Deno.inspect(box.self).startsWith("Right({"));
});

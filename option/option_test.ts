// deno-lint-ignore-file penstock/no-catch-around-yield -- That it sees nothing is what is tested.
import { Option, pipe } from "@penstock/fp";
import { assert, assertEquals, assertNotEquals, assertStrictEquals, assertThrows } from "@std/assert";

const { none, some } = Option;

Deno.test("map() to undefined gives a Some", () => {
  assertEquals(pipe(some(1), Option.map(() => undefined)), some(undefined));
  assertNotEquals(some(undefined), none);
});

Deno.test("no callback for the value runs on None", () => {
  const never = () => {
    throw new Error("called");
  };
  const steps = [Option.map(never), Option.flatMap(never), Option.tap(never), Option.filter(never), Option.flatten];
  for (const step of steps) assertStrictEquals(step(none), none);
  assertEquals(pipe(some(1), Option.orElse(never), Option.getOrElse(never)), 1);
});

Deno.test("functions work on a copy, and revive() lets it be yielded", () => {
  for (const copy of [structuredClone(some(2)), JSON.parse(JSON.stringify(some(2))) as Option<number>]) {
    assertEquals(pipe(copy, Option.map((n) => n * 2)), some(4));
    assertEquals(Option.all([copy]), some([2]));
    assertEquals(
      Option.gen(function* () {
        return yield* Option.revive(copy);
      }),
      some(2),
    );
  }
  assert(Option.isNone(structuredClone(none)));
  for (const bad of [null, 1, {}, { _tag: "Right" }]) {
    assertThrows(() => Option.revive(bad as never), TypeError, "_tag");
  }
});

Deno.test("gen() runs finally and using once when a None ends it", () => {
  const log: string[] = [];
  const result = Option.gen(function* () {
    using _resource = { [Symbol.dispose]: () => log.push("dispose") };
    try {
      yield* none;
      log.push("after");
    } catch {
      log.push("catch");
    } finally {
      log.push("finally");
      yield* none;
    }
  });
  assertEquals([result, log], [none, ["finally", "dispose"]]);
});

Deno.test("forEach() stops pulling at the first None", () => {
  const pulled: number[] = [];
  assertEquals(Option.forEach([1, 0, 2], (n) => pulled.push(n) && n ? some(n) : none), none);
  assertEquals(pulled, [1, 0]);
});

Deno.test("all() keeps a __proto__ key as data, and refuses a Set", () => {
  const record = Option.getOrThrow(Option.all({ ["__proto__"]: some({ admin: true }) }));
  assertEquals([Object.keys(record), "admin" in record], [["__proto__"], false]);
  assertThrows(() => Option.all(new Set([some(1)]) as never), TypeError, "forEach");
});

Deno.test("an Option prints readably", () => {
  assertEquals(Deno.inspect([some(some("a")), none]), '[ Some(Some("a")), None ]');
});

Deno.test("fold() reports a parsed number, or its absence", () => {
  const parse = (text: string) => Option.fromPredicate(Number.isInteger)(Number(text));
  const report = Option.fold(() => "No value", (n) => `Parsed value: ${n}`);
  assertEquals([report(parse("42")), report(parse("x"))], ["Parsed value: 42", "No value"]);
});

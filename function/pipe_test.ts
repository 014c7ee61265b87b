import { flow, Fn, pipe } from "@penstock/fp";
import { assertEquals, assertThrows } from "@std/assert";

Deno.test("pipe(), flow() and compose() apply each step once, in order, at every length", () => {
  for (let length = 1; length <= 22; length++) {
    const steps = Array.from({ length }, (_, index) => (...args: string[]) => `${args.join("+")} ${index}`);
    const order = steps.map((_, index) => index).join(" ");
    assertEquals(pipe("a", ...steps as [typeof steps[0]]), `a ${order}`);
    assertEquals(flow(...steps as [typeof steps[0]])("a", "b"), `a+b ${order}`);
    assertEquals(Fn.compose(...steps.toReversed() as [typeof steps[0]])("a", "b"), `a+b ${order}`);
  }
  assertEquals(pipe(1), 1);
  assertThrows(() => Reflect.apply(flow, null, []), TypeError, "at least one");
});

import { Either } from "@penstock/fp";
import * as Convert from "@penstock/fp/either/convert";
import { assertEquals, assertRejects, assertStringIncludes, assertThrows } from "@std/assert";
import * as v from "valibot";
import { z } from "zod";
import * as mini from "zod/mini";
import { z as z3 } from "zod/v3";
import { failure } from "../../tests/_helpers.ts";
import type { Schema } from "../schema.ts";
import { applySchema } from "./schema.ts";

/** An unhandled rejection fails the test, once it has had the time to come. */
const settle = () => new Promise((resolve) => setTimeout(resolve, 5));
const down = (): Promise<never> => Promise.reject(new Error("down"));
const downLater = async (): Promise<never> => {
  await new Promise((resolve) => setTimeout(resolve));
  throw new Error("down");
};

function rejecting(check: () => Promise<never>): Schema<unknown>[] {
  const text = z.string();
  const codec = () => z.codec(text, text, { decode: check, encode: String });
  return [
    z.object({ a: z.array(text.refine(check)) }),
    z.object({ a: z.array(text) }).refine(check),
    z.object({ a: z.array(text.refine(downLater).refine(check).refine(check)) }),
    z.object({ a: z.array(text.superRefine(check)) }),
    z.object({ a: z.array(text.transform(check)) }),
    z.record(text, z.tuple([text.transform(check), text.refine(check)])),
    z.record(text, z.array(z.preprocess(check, text))),
    z.record(text, z.array(codec())),
    z.object({ a: z.array(z.custom(check)) }),
    z.object({ a: z.lazy(() => z.union([z.number(), z.array(text.refine(check))]).optional()) }),
    mini.object({ a: mini.array(mini.string().check(mini.refine(check))) }),
    mini.object({ a: mini.array(mini.transform(check)) }),
    z3.object({ a: z3.array(z3.string().refine(check)) }),
    z3.object({ a: z3.lazy(() => z3.array(z3.string().transform(check))) }),
    v.objectAsync({ a: v.arrayAsync(v.pipeAsync(v.string(), v.checkAsync(check))) }),
  ];
}

Deno.test("a check that rejects is the result's rejection, and none goes unhandled", async () => {
  for (const schema of [down, downLater].flatMap(rejecting)) {
    for (const _ of ["first use", "later"]) {
      await assertRejects(async () => await applySchema(schema, { a: ["x", "y"] }), Error, "down");
    }
  }
  await settle();
});

Deno.test("where nothing can wait, a check that rejects is misuse, and none goes unhandled", async () => {
  for (const schema of rejecting(down).slice(0, -3)) {
    assertThrows(() => Convert.parseJson('{"a":["x","y"]}', { schema }), TypeError, "asynchronous");
  }
  await settle();
});

Deno.test("a Zod schema that never waits stays synchronous, and one that does runs its check once", async () => {
  let [checks, defaults] = [0, 0];
  const plain = z.object({
    n: z.string().transform(Number).refine((n) => n > 0),
    d: z.number().default(() => ++defaults),
  });
  assertEquals(applySchema(plain, { n: "1" }), { value: { n: 1, d: 1 } });
  assertEquals(plain.parse({ n: "2" }), { n: 2, d: 2 });
  const waiting = z.object({ name: z.string().refine(async (name) => await (++checks, name !== "root"), "taken") });
  assertEquals(await applySchema(waiting, { name: "Ada" }), { value: { name: "Ada" } });
  const { issues } = await applySchema(waiting, { name: "root" });
  assertEquals([issues?.[0]?.message, issues?.[0]?.path, checks], ["taken", ["name"], 2]);
});

Deno.test("data that runs a recursive schema out of stack is a failure, and deep data is fine otherwise", async () => {
  const text = "[".repeat(50_000) + "]".repeat(50_000);
  const zod: z.ZodType = z.lazy(() => z.array(zod));
  const valibot: v.GenericSchema = v.lazy(() => v.array(valibot));
  const guard = (value: unknown): value is unknown[] => Array.isArray(value) && value.every(guard);
  for (const schema of [zod, valibot, guard]) {
    assertStringIncludes((await failure(Convert.parseJson(text, { schema }), "DecodeError")).message, "too deeply");
    assertStringIncludes((await applySchema(schema, JSON.parse(text))).issues![0]!.message, "too deeply");
  }
  assertEquals(Either.isRight(Convert.parseJson(text, { schema: z.array(z.unknown()) })), true);
  const endless = (value: unknown): value is never => !endless(value);
  assertThrows(() => applySchema(endless, []), RangeError);
});

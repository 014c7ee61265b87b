import { Either } from "@penstock/fp";
import { assert, assertEquals, assertThrows } from "@std/assert";
import { parseArgs } from "@std/cli/parse-args";
import { type } from "arktype";
import * as v from "valibot";
import { z } from "zod";

const SETTINGS = [
  z.object({ port: z.number(), debug: z.boolean(), zip: z.string(), tags: z.array(z.number()) }),
  v.object({ port: v.number(), debug: v.boolean(), zip: v.string(), tags: v.array(v.number()) }),
  type({ "+": "delete", "port": "number", "debug": "boolean", "zip": "string", "tags": "number[]" }),
];

function pathsOf(result: Either<Either.DecodeError, unknown>) {
  assert(Either.isLeft(result));
  return result.left.issues.map(({ path }) => path?.join(".")).sort();
}

Deno.test("decode() converts the texts of flags and variables only with fromText, and gives all issues", () => {
  for (const schema of SETTINGS) {
    const decode = Either.decode<unknown>(schema, { fromText: true });
    const expected = Either.right({ port: 80, debug: true, zip: "007", tags: [1] });
    const variables = Object.freeze({ port: "80", debug: "yes", zip: "007", tags: "1", HOME: "/" });
    assertEquals(decode(variables), expected);
    assertEquals(
      decode(parseArgs(["--port=80", "--debug", "--zip", "007", "--tags=1"], { string: ["zip", "tags"] })),
      expected,
    );
    assertEquals(pathsOf(decode({ port: "", debug: "maybe", tags: ["1", "x"] })), ["debug", "port", "tags.1", "zip"]);
    assertEquals(pathsOf(Either.decode<unknown>(schema)(variables)), ["debug", "port", "tags"]);
    for (const value of [null, undefined, "text"]) assertEquals(pathsOf(decode(value)), [""]);
  }
});

Deno.test("decode() takes a type guard, and throws for a schema that has to wait", () => {
  assertEquals(Either.decode(Array.isArray, { fromText: true })(["1"]), Either.right(["1"]));
  const waiting = z.object({ a: z.number().refine(() => Promise.resolve(true)) });
  assertThrows(() => Either.decode(waiting, { fromText: true })({ a: "1" }), TypeError, "asynchronous");
});

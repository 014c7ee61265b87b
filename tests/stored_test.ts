import { Either, File, Http, IO, Option, pipe } from "@penstock/fp";
import { ConvertError } from "@penstock/fp/either/convert";
import { KubeError } from "@penstock/fp/http/kube";
import { ListenError } from "@penstock/fp/http/server";
import { SqlError } from "@penstock/fp/io/sql";
import { assertEquals } from "@std/assert";
import stored from "./stored/v1.json" with { type: "json" };

// Users store these forms. The file is never edited: a new form gets a new file, and the old one must still open.
const request = { method: "GET", url: "https://example.com/a" };
const values = {
  some: Option.some({ id: 1 }),
  someUndefined: Option.some(undefined),
  none: Option.none,
  right: Either.right([1, "two"]),
  rightUndefined: Either.right(undefined),
  left: Either.left("down"),
};
const errors = [
  new File.FileError("m", { operation: "read", path: "a.txt", reason: "NotFound", cause: new TypeError("inner") }),
  new Either.DecodeError("m", { issues: [{ message: "a", path: ["users", 0] }, { message: "b", line: 2, column: 3 }] }),
  new Either.TooLargeError("m", { limit: 10 }),
  new IO.TimeoutError("m", { ms: 5 }),
  new IO.CircuitOpenError("m", { retryIn: 7, cause: new IO.TimeoutError("inner", { ms: 5 }) }),
  new Http.RequestError("m", request),
  new Http.NetworkError("m", request),
  new Http.StatusError("m", { ...request, status: 503, headers: new Headers({ "Retry-After": "1" }), body: "busy" }),
  new ConvertError("m", { value: 2n ** 64n, target: "integer" }),
  new SqlError("m", { reason: "Constraint" }),
  new ListenError("m", { hostname: "127.0.0.1", port: 80 }),
  new KubeError("m", { code: 404, reason: "NotFound", details: { name: "a", kind: "pods" } }),
];

Deno.test("values and errors are written in the stored form", () => {
  assertEquals(JSON.parse(JSON.stringify({ ...values, errors: errors.map(Either.left) })), stored);
});

Deno.test("stored values open whole", () => {
  for (const [name, value] of Object.entries(values)) {
    const revive: (data: never) => unknown = /some|none/.test(name) ? Option.revive : Either.revive;
    assertEquals<unknown>(revive(stored[name as keyof typeof values] as never), value);
  }
});

Deno.test("stored errors open whole, and are caught by their tags", () => {
  stored.errors.forEach((data, index) => {
    const caught = pipe(
      Either.revive<unknown>({ ...data, _tag: "Left" }),
      Either.catchTag(errors[index]._tag, Either.right),
    );
    assertEquals<unknown>(caught, Either.right(errors[index].toJSON()));
  });
});

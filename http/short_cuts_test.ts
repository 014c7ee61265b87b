// What is done by hand for speed must give what the platform, or the long way, gives.

import { Either, Http, IO, pipe } from "@penstock/fp";
import * as Server from "@penstock/fp/http/server";
import { assert, assertEquals, assertRejects } from "@std/assert";
import { FakeTime } from "@std/testing/time";
import fc from "fast-check";
import { AsyncLocalStorage } from "node:async_hooks";
import { now } from "../function/_time/mod.ts";
import { decodeAll } from "../io/_text/mod.ts";
import { failure, SEEDED, until, utf8 } from "../tests/_helpers.ts";
import { locate, parseBase } from "./_url.ts";
import { deadline, decodeBody, encodeValues } from "./_wire/mod.ts";

Deno.test("values are escaped as URLSearchParams escapes them", () => {
  const text = fc.oneof(fc.string(), fc.string({ unit: "binary" }), fc.constantFrom("\ud800", "%20 ", "!'()~*"));
  fc.assert(
    fc.property(text, fc.array(text), (name, values) => {
      const expected = new URLSearchParams(values.map((value) => [name, value]));
      assertEquals(encodeValues(new Map([[name, values]])), `${expected}`);
    }),
    SEEDED,
  );
});

Deno.test("a URL that is not parsed is what parsing would give", () => {
  const path = fc.array(fc.constantFrom(..."ab/.~,=@+-_", "..", "%2e", "\\", " "), { maxLength: 6 });
  const base = fc.constantFrom("http://h", "HTTPS://H:443/v%201/", "http://h:81/v1#part");
  fc.assert(
    fc.property(base, path, fc.string(), (baseUrl, parts, q) => {
      const at = (url: string) => locate(pipe(Http.get(url), Http.query({ q })), parseBase(baseUrl)!);
      // An empty query makes it go the long way.
      const [short, long] = [at(`a${parts.join("")}`), at(`a${parts.join("")}?`)].map((target) =>
        typeof target === "string" ? target : [target.url.origin, target.url.pathname, target.url.search]
      );
      assertEquals(short, long);
    }),
    { ...SEEDED, numRuns: 1_000 },
  );
  const client = Http.client({ baseUrl: "http://h/v1" });
  assert(Either.isLeft(Http.toRequest(Http.get("a/../.."), { client })));
});

Deno.test("a body is decoded as any other text is", () => {
  const byte = fc.constantFrom(0, 4, 0x0a, 0x41, 0x7b, 0xa9, 0xbb, 0xbd, 0xbf, 0xc3, 0xef, 0xfe, 0xff);
  fc.assert(
    fc.property(fc.array(byte, { maxLength: 5 }), fc.constantFrom(undefined, "utf-8", "latin1"), (bytes, encoding) => {
      const given = [new Uint8Array(bytes), { encoding }, () => "Cannot"] as const;
      assertEquals(JSON.stringify(decodeBody(...given)), JSON.stringify(decodeAll(...given)));
    }),
    { ...SEEDED, numRuns: 1_000 },
  );
});

Deno.test("deadlines that share a timer each expire in their own time and context, unless they are stopped", async () => {
  const storage = new AsyncLocalStorage<number>();
  const expired: unknown[] = [];
  const stops: (() => void)[] = [];
  for (const index of [0, 1, 2, 3, 4, 5]) {
    const start = now() + index * 2;
    const note = () => expired.push([storage.getStore(), now() >= start + 5]);
    stops.push(storage.run(index, () => deadline(start, 5, note)));
  }
  for (const index of [0, 2, 2, 5]) stops[index]!();
  await until(() => expired.length === 3);
  await IO.sleep(5);
  assertEquals(expired, [[1, true], [3, true], [4, true]]);
  for (const stop of stops) stop();
  // The sanitizer would see a timer that is left.
  deadline(now(), 60_000, () => expired.push("late"))();
});

Deno.test("a deadline that started first expires first, though it joined its line last", async () => {
  const expired: string[] = [];
  const start = now();
  const stop = deadline(start, 60_000, () => expired.push("inner"));
  deadline(start - 59_990, 60_000, () => expired.push("middle"));
  deadline(start - 60_000, 60_000, () => expired.push("outer"));
  await until(() => expired.length === 2);
  stop();
  assertEquals(expired, ["outer", "middle"]);
});

Deno.test("deadlines of real time keep to it while a fake time comes and goes", async () => {
  const expired: string[] = [];
  const stop = deadline(now(), 60_000, () => expired.push("last"));
  deadline(now() - 59_970, 60_000, () => expired.push("second"));
  const first = new Promise<void>((resolve) => deadline(now() - 59_999, 60_000, resolve));
  {
    using time = new FakeTime();
    time.tick(3_600_000);
    await first;
  }
  await until(() => expired.length > 0);
  stop();
  assertEquals(expired, ["second"]);
});

Deno.test("a body that readJson() has read is used up as by any read, and its clone is not", async () => {
  const init = { method: "POST", headers: { "content-type": "application/json" }, body: utf8("[1]") };
  const [request, original] = [new Request("http://localhost/", init), new Request("http://localhost/", init)];
  const clone = original.clone();
  assertEquals(await Server.readJson(request), Either.right([1]));
  assert(request.bodyUsed);
  await assertRejects(() => request.text(), TypeError);
  assertEquals([await Server.readJson(original), await clone.text()], [Either.right([1]), "[1]"]);
  await failure(Server.readJson(new Request("http://localhost/", init), { maxBytes: 2 }), "TooLargeError");
});

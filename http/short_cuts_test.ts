// What is done by hand for speed must give what the platform, or the long way, gives.

import { Either, Http, pipe } from "@penstock/fp";
import * as Server from "@penstock/fp/http/server";
import { assert, assertEquals, assertRejects } from "@std/assert";
import fc from "fast-check";
import { failure, SEEDED, utf8 } from "../tests/_helpers.ts";
import { locate, parseBase } from "./_request/url.ts";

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

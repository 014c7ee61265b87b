import { Http, IO, pipe } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import { assertEquals, assertStringIncludes } from "@std/assert";
import fc from "fast-check";
import { z } from "zod";
import { failure, SEEDED, success } from "../tests/_helpers.ts";
import { serve } from "../tests/_servers.ts";
import { parseLinks } from "./_wire/mod.ts";

const FIRST = "http://localhost/a/b?page=1";
const page = (value: unknown, link?: string) => Response.json(value, { headers: link ? { link } : {} });
const pages = (transport: Http.Transport) =>
  pipe(Http.get(FIRST), Http.readPages({ client: Http.client({ transport, retry: { times: 0 } }) }));

/** The pages that come before a RequestError, and its message. */
async function untilFailure(transport: Http.Transport) {
  const seen: Http.Page<unknown>[] = [];
  const all = pipe(pages(transport), Stream.forEach((page) => IO.sync(() => seen.push(page))));
  return { seen, message: (await failure(all, "RequestError")).message };
}

Deno.test("readPages asks for each page only when it is needed, checks it, and can go on from a saved one", async () => {
  await using server = serve(({ url }) => {
    const number = Number(new URL(url).searchParams.get("page"));
    return page(number, number < 3 ? `<?page=${number + 1}>; rel="next"` : undefined);
  });
  const read = Http.readPages({ client: Http.client({ baseUrl: server.url }), schema: z.number() });
  const all = pipe(Http.get("/items"), Http.query({ page: 1 }), read);
  const [first] = await success(pipe(all, Stream.take(1), Stream.collect));
  const at = (number: number) => `${server.url}/items?page=${number}`;
  assertEquals([first, server.hits], [{ value: 1, url: at(1), next: at(2) }, 1]);
  assertEquals(await success(Stream.collect(read(Http.get(first!.next!)))), [
    { value: 2, url: at(2), next: at(3) },
    { value: 3, url: at(3), next: undefined },
  ]);
  assertEquals((await success(Stream.collect(all))).length, 3);
  await failure(pipe(Http.get(at(1)), Http.readPages({ schema: z.string() }), Stream.collect), "DecodeError");
});

Deno.test("Link is read as RFC 8288 says", async () => {
  for (
    const [link, next] of [
      ['<c>; rel="prev", <d>; rel="next"', "/a/d"],
      ["</x?ids=1,2;3>;REL=Next", "/x?ids=1,2;3"],
      ['<c> ; title="a, <d>; rel=next \\" b"; rel = "last  next"', "/a/c"],
      [",, <c>; crossorigin; rel=next ,<d>; rel=next", "/a/c"],
      ['<c>; rel=next; anchor="/other", <d>; rel=next; anchor=""', "/a/d"],
      ["<//user:pass@localhost/\xc3\xa9>; rel=next", "/%c3%a9"],
      ["<c>; rel=prev; rel=next", undefined],
      ['<next>; rel="next-archive"; title=next; rev=next', undefined],
      ["nonsense", undefined],
    ]
  ) {
    const [first] = await success(pipe(pages(() => page(1, link)), Stream.take(1), Stream.collect));
    assertEquals(first!.next, next && `http://localhost${next}`, link);
  }
});

Deno.test("any links that are written out are read back", () => {
  const link = fc.record({
    target: fc.stringMatching(/^[a-z,;="/? ]*$/),
    title: fc.string(),
    rel: fc.constantFrom("next", "up"),
  });
  fc.assert(
    fc.property(fc.array(link), (links) => {
      const header = links.map(({ target, title, rel }) => `<${target}>; title=${JSON.stringify(title)}; rel=${rel}`);
      assertEquals(parseLinks(header.join(", ")), {
        links: links.map(({ target, rel }) => ({ target, relations: [rel], anchor: undefined, isEmpty: false })),
        rest: "",
      });
    }),
    SEEDED,
  );
});

Deno.test("a next link that cannot be followed is a failure after its page, which does not pass for the last", async () => {
  for (
    const link of ["<file:///etc/hosts>; rel=next", "/c; rel=next", '<c>; rel="next', "<c> rel=next", "<c; rel=next"]
  ) {
    assertEquals((await untilFailure(() => page(1, link))).seen.map(({ next }) => next), [FIRST], link);
  }
});

Deno.test("a loop of links is a failure, and no page comes twice", async () => {
  const loops: Http.Transport[] = [
    ({ url }) => page(url, url === FIRST ? "<c>; rel=next" : "<#again>; rel=next"),
    ({ url }) => page(url, `<${url === FIRST ? "c" : FIRST}>; rel=next`),
    ({ url }) => url.endsWith("d") ? Response.redirect(FIRST) : page(url, `<${url === FIRST ? "c" : "d"}>; rel=next`),
  ];
  for (const transport of loops) {
    const { seen, message } = await untilFailure(transport);
    assertEquals(seen.map(({ value }) => value), [FIRST, "http://localhost/a/c"]);
    assertStringIncludes(message, "loop");
  }
});

Deno.test("Stream.retry asks for the failed page again", async () => {
  let hits = 0;
  const flaky = pages(() =>
    ++hits === 2 ? new Response("<html>") : page(hits, hits === 1 ? "<c>; rel=next" : undefined)
  );
  assertEquals(await success(pipe(flaky, Stream.retry(), Stream.map(({ value }) => value), Stream.collect)), [1, 3]);
});

Deno.test("later pages are GETs with the same headers, but credentials never follow a link to another origin", async () => {
  const seen = ({ method, headers }: Request) =>
    [method, ...["authorization", "x-api-key", "x-own", "content-type"].map((name) => headers.get(name) ?? "-")].join(
      " ",
    );
  await using other = serve((request) => page(seen(request), `<${home.url}/back>; rel=next`));
  await using home: ReturnType<typeof serve> = serve((request) => {
    const next = { "/": "/second", "/second": other.url }[new URL(request.url).pathname];
    return page(seen(request), next && `<${next}>; rel=next`);
  });
  const headers = { "x-api-key": "key" };
  for (
    const options of [{ headers: { ...headers, authorization: "t" } }, {
      headers,
      baseUrl: home.url,
      auth: IO.succeed("t"),
    }]
  ) {
    const all = pipe(
      Http.post(home.url),
      Http.headers({ "x-own": "own" }),
      Http.jsonBody({}),
      Http.readPages({ client: Http.client(options) }),
    );
    assertEquals((await success(Stream.collect(all))).map(({ value }) => value), [
      "POST t key own application/json",
      "GET t key own -",
      "GET - - - -",
      "GET - - - -",
    ]);
  }
});

Deno.test("pages end at a link that says it has no results, and at a 204", async () => {
  const link = (results: boolean) => `<?page=2>; rel="next"; results="${results}"; cursor="0:100:0"`;
  const values = (transport: Http.Transport) =>
    success(
      pipe(
        Http.get(FIRST),
        Http.readPages({ client: Http.client({ transport }) }),
        Stream.map(({ value }) => value),
        Stream.collect,
      ),
    );
  assertEquals(await values(({ url }) => page(url.at(-1), link(url === FIRST))), ["1", "2"]);
  assertEquals(await values(({ url }) => url === FIRST ? page(1, link(true)) : new Response(null, { status: 204 })), [
    1,
  ]);
  assertEquals(await values(() => new Response(null, { status: 204 })), []);
});

Deno.test("a 401 says so if a link, a redirect or a saved URL has left the credentials out", async () => {
  const transport = ({ url, headers }: Request) => {
    if (!headers.has("authorization")) return new Response(null, { status: 401 });
    return url.endsWith("moved") ? Response.redirect("http://api.test/2") : page(1, '<http://api.test/2>; rel="next"');
  };
  const client = Http.client({ baseUrl: "https://api.test", auth: IO.succeed("Bearer s3cret"), transport });
  for (const url of ["1", "moved", "http://api.test/2"]) {
    const { message } = await failure(pipe(Http.get(url), Http.readPages({ client }), Stream.collect), "StatusError");
    assertStringIncludes(message, "they are for https://api.test, and the request went on to http://api.test");
  }
});

Deno.test("paginate() ends at an empty cursor", async () => {
  const read = (cursor: string) => IO.succeed({ items: [cursor], next: cursor === "" ? "b" : "" });
  assertEquals(await success(Stream.collect(Stream.paginate("", read))), ["", "b"]);
});

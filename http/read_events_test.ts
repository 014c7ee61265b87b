import { Http, IO, pipe } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import { assertEquals, assertStringIncludes } from "@std/assert";
import fc from "fast-check";
import { cut, failure, SEEDED, success, until, utf8 } from "../tests/_helpers.ts";
import { head, serve, serveRaw } from "../tests/_servers.ts";

const headers = { "content-type": "text/event-stream; charset=utf-8" };
const events = (url: string, options: Http.ClientOptions = {}, maxLineBytes?: number) =>
  pipe(Http.get(url), Http.readEvents({ client: Http.client(options), maxLineBytes }));

/** The events in some chunks, and then the message of the failure, if there is one. */
function parsed(chunks: Iterable<Uint8Array>, maxBytes?: number, maxLineBytes?: number) {
  const transport = () => new Response(ReadableStream.from(chunks), { headers });
  return success(pipe(
    events("http://localhost/", { transport, maxBytes }, maxLineBytes),
    Stream.map(({ event, data, id }) => `${event}|${data}|${id}`),
    Stream.catchAll(({ message }) => Stream.fromIterable([message])),
    Stream.collect,
  ));
}

Deno.test("events are parsed as the HTML standard says", async () => {
  for (
    const [text, ...expected] of [
      ["data: a\ndata:b\ndata:  c\n\n", "message|a\nb\n c|"],
      [": hi\n\nid: 1\nevent: e\ndata: a:b\r\rdata: c\r\n\r\nid\ndata: d\n\n", "e|a:b|1", "message|c|1", "message|d|"],
      ["data\n\ndata\ndata\n\ndata: cut\n", "message||", "message|\n|"],
      ["event: lost\nid: 7\n\nid: a\0b\nretry: 5\nData: x\ndata : y\ndata: z\n\n", "message|z|7"],
      ["\uFEFFdata: \uFEFFa\u2028b\n\n\uFEFFdata: c\n\n", "message|\uFEFFa\u2028b|"],
      [`${"data: a\n".repeat(512)}\n`, `message|${Array(512).fill("a").join("\n")}|`],
    ]
  ) assertEquals(await parsed([utf8(text!)]), expected);
  assertEquals(await parsed([utf8("data: "), new Uint8Array([0xff, 10, 10])]), ["message|\uFFFD|"]);
});

Deno.test("events and failures are the same however the bytes are cut", async () => {
  const words = [
    "data",
    "data: ",
    "data:",
    "event:",
    "id: ",
    ":",
    " ",
    "\n",
    "\n\n",
    "\r",
    "\r\n",
    "é",
    "😀",
    "\uFEFF",
    "\0",
  ];
  const piece = fc.constantFrom(...words.map((word) => [...utf8(word)]), [0xf0, 0x9f], [0xff]);
  const bytes = fc.array(piece, { maxLength: 60, size: "max" }).map((pieces) => new Uint8Array(pieces.flat()));
  const limit = fc.option(fc.nat(30), { nil: undefined, freq: 2 });
  await fc.assert(
    fc.asyncProperty(bytes, fc.array(fc.nat(200)), limit, limit, async (bytes, offsets, maxBytes, maxLineBytes) => {
      const whole = await parsed([bytes], maxBytes, maxLineBytes);
      assertEquals(await parsed(cut(bytes, offsets), maxBytes, maxLineBytes), whole);
      assertEquals(await parsed(cut(bytes, [...bytes.keys()]), maxBytes, maxLineBytes), whole);
    }),
    SEEDED,
  );
});

Deno.test("an endless line or event is refused, after the events before it", async () => {
  function* endless(text: string) {
    yield utf8("data: 12\ndata: 45\n\n");
    for (;;) yield utf8(text);
  }
  const [first, tooLong] = await parsed(endless("x".repeat(1 << 20)));
  assertEquals(first, "message|12\n45|");
  assertStringIncludes(tooLong!, "line 4 is longer than 16 MiB");
  assertEquals(await parsed(endless("data\n"), 5), [
    first,
    `Cannot GET "http://localhost/": an event has more than 5 bytes of data. Raise the client's maxBytes`,
  ]);
});

Deno.test("readEvents asks for events, retries until they begin, and refuses another type", async () => {
  await using server = serve((request, hit) =>
    [
      new Response(null, { status: 503 }),
      new Response(`data: ${request.headers.get("accept")}\n\n`, { headers }),
      new Response(null, { status: 204 }),
      Response.json({}),
    ][hit - 1]!
  );
  const all = Stream.collect(events(server.url, { retry: { delay: 0 } }));
  assertEquals(await success(all), [{ event: "message", data: "text/event-stream", id: "" }]);
  assertEquals(await success(all), []);
  assertStringIncludes((await failure(all, "DecodeError")).message, '"application/json", not text/event-stream');
});

Deno.test("a cut connection and a silence are failures, and stopping early closes the connection", async () => {
  const write = `${head(100, "200 OK", "content-type: text/event-stream\r\n")}data: a\r\r`;
  await using server = serveRaw((hit) => ({ write, hangUp: hit === 1 }));
  await failure(Stream.collect(events(server.url)), "NetworkError");
  assertEquals((await success(pipe(events(server.url), Stream.take(1), Stream.collect)))[0]!.data, "a");
  const impatient = events(server.url, { timeout: 50, retry: { times: 0 } });
  await failure(pipe(impatient, Stream.forEach(() => IO.succeed(0))), "TimeoutError");
  await until(() => server.open === 0);
});

Deno.test("Last-Event-ID is the id until another comes, goes out in UTF-8, and not at all if it is empty", async () => {
  await using server = serve((request) => {
    const sent = request.headers.get("last-event-id");
    const text = sent === null ? "none" : new TextDecoder().decode(Uint8Array.from(sent, (byte) => byte.charCodeAt(0)));
    return new Response(`data: ${text}\n\nid: 42\ndata:\n\n`, { headers });
  });
  for (const id of ["41", "猫é", ""]) {
    const read = pipe(Http.get(server.url), Http.headers({ "Last-Event-ID": id }), Http.readEvents(), Stream.collect);
    assertEquals((await success(read)).map((event) => [event.id, event.data]), [[id, id || "none"], ["42", ""]]);
  }
});

Deno.test("a body that has no field at all is a DecodeError that quotes it, and a quiet one is no events", async () => {
  for (const body of ['{"error":"over quota"}', '{\n "error": "over quota"\n}\n']) {
    assertStringIncludes((await parsed([utf8(body)]))[0], "over quota");
  }
  for (const body of ["", "\n\n", ":\n\n", "retry: 5\n\n", "data: cut"]) assertEquals(await parsed([utf8(body)]), []);
});

import { Http, pipe } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import { assertEquals, assertStringIncludes } from "@std/assert";
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync, zstdCompressSync } from "node:zlib";
import { failure, success, until, utf8 } from "../tests/_helpers.ts";
import { head, serveRaw } from "../tests/_servers.ts";

const TEXT = Array.from({ length: 30_000 }, (_, index) => index).join();
const client = Http.client({ retry: { times: 0 } });

const coded = (coding: string, body: Uint8Array, status = "200 OK", length = body.length) =>
  serveRaw(() => ({
    write: new Uint8Array([...utf8(head(length, status, `content-encoding: ${coding}\r\n`)), ...body]),
  }));

Deno.test("every reader undoes the codings that fetch leaves", async () => {
  for (
    const [coding, body] of [
      ["deflate", deflateSync(TEXT)],
      ["Deflate", deflateRawSync(TEXT)],
      ["x-gzip", gzipSync(TEXT)],
      ["identity, gzip", gzipSync(TEXT)],
      ["gzip, identity", gzipSync(TEXT)],
      ["deflate, gzip", gzipSync(deflateSync(TEXT))],
      ["gzip, gzip", gzipSync(gzipSync(TEXT))],
      ["gzip\r\ncontent-encoding: gzip", gzipSync(gzipSync(TEXT))],
      ["UTF-8", utf8(TEXT)],
      ["none", utf8(TEXT)],
    ] as const
  ) {
    await using server = coded(coding, body);
    const request = Http.get(server.url);
    assertEquals(await success(pipe(request, Http.readBytes())), utf8(TEXT), coding);
    assertEquals(await success(pipe(request, Http.readStream(), Stream.lines(), Stream.collect)), [TEXT], coding);
    const response = await success(pipe(request, Http.send()));
    assertEquals(await response.text(), TEXT, coding);
    assertEquals(/gzip|deflate/i.test(`${response.headers.get("content-encoding")}`), false, coding);
  }
});

Deno.test("a coding that cannot be undone is named, and send() gives its bytes", async () => {
  for (
    const [coding, body] of [
      ["zstd", zstdCompressSync(TEXT)],
      ["compress", utf8("??")],
      ["gzip, ".repeat(5) + "deflate", deflateSync(TEXT)],
    ] as const
  ) {
    await using server = coded(coding, body);
    const request = Http.get(server.url);
    if (!coding.startsWith("gzip")) {
      const response = await success(pipe(request, Http.send()));
      assertEquals([response.headers.get("content-encoding"), await response.bytes()], [coding, new Uint8Array(body)]);
    }
    assertStringIncludes((await failure(pipe(request, Http.readBytes()), "RequestError")).message, coding);
    await failure(pipe(request, Http.readStream(), Stream.collect), "RequestError");
  }
  await using empty = coded("zstd", utf8(""));
  assertEquals(await success(pipe(Http.get(empty.url), Http.readText())), "");
});

Deno.test("a cut or damaged coding is a failure, and one that expands past maxBytes is stopped", async () => {
  for (const body of [deflateSync(TEXT).subarray(0, -9), deflateRawSync(TEXT).subarray(0, -9), utf8("hello there")]) {
    await using server = coded("deflate", body);
    const error = await failure(pipe(Http.get(server.url), Http.readBytes({ client })), "NetworkError");
    assertStringIncludes(error.message, "not valid deflate");
  }
  const bomb = deflateSync(new Uint8Array(5_000_000));
  await using server = coded("deflate", bomb);
  const read = (maxBytes: number) => pipe(Http.get(server.url), Http.readBytes({ client: Http.client({ maxBytes }) }));
  await failure(read(100_000), "TooLargeError");
  await failure(read(4_999_999), "TooLargeError");
  assertEquals((await success(read(5_000_000))).length, 5_000_000);
});

Deno.test("a compressed body that stalls times out, and one that breaks off fails", async () => {
  const start = deflateSync(TEXT).subarray(0, 1_000);
  await using server = coded("deflate", start, "200 OK", 1_000_000);
  const impatient = Http.client({ ...client, timeout: 100 });
  await failure(pipe(Http.get(server.url), Http.readBytes({ client: impatient })), "TimeoutError");
  await success(pipe(Http.get(server.url), Http.readStream(), Stream.take(1), Stream.collect));
  await until(() => server.open === 0);

  async function* breaking() {
    yield start;
    throw new Error("unplugged");
  }
  const transport = () => new Response(ReadableStream.from(breaking()), { headers: { "content-encoding": "deflate" } });
  const read = pipe(Http.get(server.url), Http.readBytes({ client: Http.client({ ...client, transport }) }));
  assertStringIncludes((await failure(read, "NetworkError")).message, "broke off: unplugged");
});

Deno.test("with Accept-Encoding: identity all members of a gzip body are read, and a range is left alone", async () => {
  const members = new Uint8Array([...gzipSync("one"), ...gzipSync("two")]);
  await using server = coded("gzip", members);
  const whole = pipe(Http.get(server.url), Http.headers({ "accept-encoding": "identity" }));
  assertEquals(await success(pipe(whole, Http.readText())), "onetwo");
  await using partial = coded("gzip", members.subarray(0, 9), "206 Partial");
  const range = pipe(Http.get(partial.url), Http.headers({ range: "bytes=0-8" }));
  assertEquals(await success(pipe(range, Http.readBytes())), members.subarray(0, 9));
});

Deno.test("a failed response's body is decompressed too", async () => {
  await using server = coded("deflate", deflateSync("no such user"), "404 No");
  assertEquals((await failure(pipe(Http.get(server.url), Http.readText()), "StatusError")).body, "no such user");
});

Deno.test("a transport's own Response is decompressed, unless its fetch has done so", async () => {
  const read = (coding: string, body: Uint8Array) => {
    const transport = () => new Response(new Uint8Array(body), { headers: { "content-encoding": coding } });
    return pipe(Http.get("https://h.test"), Http.readText({ client: Http.client({ transport }) }));
  };
  assertEquals(await success(read("gzip", gzipSync(TEXT))), TEXT);
  for (const coding of ["gzip", "br"]) assertEquals(await success(read(coding, utf8(TEXT))), TEXT);
  for (const text of ["hi", TEXT, "x".repeat(1e6)]) await failure(read("br", brotliCompressSync(text)), "RequestError");
});

Deno.test("the chunks of a gzip body hold no more memory than their bytes, and a stall in it times out", async () => {
  await using server = coded("gzip", gzipSync(TEXT));
  const chunks = await success(pipe(Http.get(server.url), Http.readStream(), Stream.collect));
  assertEquals(chunks.reduce((sum, { buffer }) => sum + buffer.byteLength, 0), TEXT.length);
  await using stalled = coded("gzip", gzipSync(TEXT).subarray(0, 1_000), "200 OK", 1_000_000);
  const impatient = Http.client({ ...client, timeout: 100 });
  await failure(pipe(Http.get(stalled.url), Http.readBytes({ client: impatient })), "TimeoutError");
  await until(() => stalled.open === 0);
});

import { Either, IO, pipe } from "@penstock/fp";
import * as Server from "@penstock/fp/http/server";
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import fc from "fast-check";
import { z } from "zod";
import { failure, success } from "../../tests/_helpers.ts";

const post = (body: BodyInit, type?: string) =>
  new Request("http://localhost/", { method: "POST", body, headers: type ? { "content-type": type } : {} });
const multipart = (text: string) => post(text.replaceAll("\n", "\r\n"), "multipart/form-data; boundary=B");
const part = (parameters: string, content: string) =>
  `--B\nContent-Disposition: form-data; ${parameters}\n\n${content}\n`;
const app = Server.handle((request) => pipe(Server.readForm(request, { maxBytes: 1_000 }), IO.map(Response.json)));

Deno.test("readForm() converts both kinds of form as readQuery() does", async () => {
  const schema = z.object({
    n: z.int(),
    on: z.boolean(),
    tags: z.array(z.string()),
    age: z.int().optional(),
    files: z.array(z.file()).default([]),
  });
  const pairs = [["n", "7"], ["on", "on"], ["tags", "é"], ["age", ""]];
  const expected = { n: 7, on: true, tags: ["é"], files: [] };
  assertEquals(await Server.readForm(post(new URLSearchParams(pairs)), { schema }), Either.right(expected));
  const form = new FormData();
  for (const [name, value] of pairs) form.append(name!, value!);
  form.append("files", new File(["hi"], "a.txt", { type: "text/plain" }));
  const { files: [file], ...rest } = await success(Server.readForm(post(form), { schema }));
  assertEquals([{ ...rest, files: [] }, file!.name, file!.type, await file!.text()], [
    expected,
    "a.txt",
    "text/plain",
    "hi",
  ]);
});

Deno.test("readForm() reads what the platform's FormData writes", async () => {
  const name = fc.string({ unit: fc.constantFrom(...'a;=" é😀-'), minLength: 1 });
  const property = fc.asyncProperty(name, name, fc.uint8Array(), async (field, fileName, bytes) => {
    const form = new FormData();
    form.append(field, `--${fileName}\r\n`);
    form.append(field, new File([bytes as Uint8Array<ArrayBuffer>], fileName));
    const [text, file] = (await success(Server.readForm(post(form))))[field] as [string, File];
    assertEquals([text, file.name, await file.bytes()], [`--${fileName}\r\n`, fileName, bytes]);
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

Deno.test("a file's name is never a path, and a field with no file is absent", async () => {
  const names = ["../../etc/passwd", "C:\\docs\\a.txt", "C:a", "..", "a/..", ".\0.", '5\\" pipe'];
  const body = names.map((name) => part(`name="f"; filename="${name}"`, "x")).join("") +
    part('name="none"; filename=""', "");
  const { f, ...rest } = await success(Server.readForm(multipart(`${body}--B--\n`)));
  assertEquals([(f as File[]).map(({ name }) => name), rest], [["passwd", "a.txt", "a", "", "", "", '5" pipe'], {}]);
});

Deno.test("a form that is cut off anywhere, or otherwise broken, is a 400", async () => {
  const whole = `${part("name=a", "1")}${part('name="b"', "2")}--B--`;
  assertEquals(await (await app(multipart(`preamble\n${whole}\nepilogue`))).json(), { a: "1", b: "2" });
  for (let end = 0; end < whole.length; end++) assertEquals((await app(multipart(whole.slice(0, end)))).status, 400);
  const latin = new Blob([part("name=a", "").replaceAll("\n", "\r\n").slice(0, -2), Uint8Array.of(0xe9), "\r\n--B--"]);
  const broken: [Request, string][] = [
    [multipart(`${part("x=1", "")}--B--`), "no Content-Disposition with a name"],
    [multipart(`${part("name=a", "1\n--B--more")}--B--`), "not divided by the boundary"],
    [post(whole, "multipart/form-data"), "names no boundary"],
    [post(latin, "multipart/form-data; boundary=B"), '"a" is not UTF-8'],
    [post("a=%E9", "application/x-www-form-urlencoded"), "not UTF-8"],
  ];
  for (const [request, why] of broken) {
    assertStringIncludes((await failure(Server.readForm(request), "DecodeError")).message, why);
  }
  assertEquals((await app(post("{}", "application/json"))).status, 415);
});

Deno.test("a body past the limit is a 413 before it is all read", async () => {
  let chunks = 0;
  const endless = () =>
    new ReadableStream({ pull: (controller) => controller.enqueue(new Uint8Array((chunks++, 600))) });
  assertEquals((await app(post(endless(), "multipart/form-data; boundary=B"))).status, 413);
  await failure(Server.readBytes(post(endless()), { maxBytes: 1_000 }), "TooLargeError");
  assert(chunks < 10);
});

Deno.test("readBytes() gives the very bytes, even compressed ones", async () => {
  const bytes = Uint8Array.of(0xef, 0xbb, 0xbf, 0xff, 0);
  const request = post(bytes);
  request.headers.set("content-encoding", "gzip");
  assertEquals(await Server.readBytes(request), Either.right(bytes));
});

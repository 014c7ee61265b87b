// What an error is about does not depend on the words of its message.

import { Either, File, IO, pipe } from "@penstock/fp";
import * as Server from "@penstock/fp/http/server";
import { assertEquals, assertStringIncludes } from "@std/assert";
import { failure, success, tempDir } from "./_helpers.ts";

async function statusOf(work: IO<Either.DecodeError | Either.TooLargeError | File.FileError, unknown>) {
  const handler = Server.handle(() => pipe(work, IO.map(() => new Response())), { onError() {} });
  return (await handler(new Request("http://localhost/"))).status;
}

Deno.test("handle() answers 500 for the server's own data, however its error was wrapped", async () => {
  using dir = tempDir();
  Deno.writeTextFileSync(dir("a.json"), "{oops");
  for (const read of [File.readJson(dir("a.json")), File.readJson(dir("a.json"), { maxBytes: 1 })]) {
    assertEquals(await statusOf(pipe(read, IO.mapError(Either.wrapError('In "settings"')))), 500);
  }
  const error = await failure(File.readJson(dir("a.json")), "DecodeError");
  assertEquals(Object.keys(error.toJSON()), ["_tag", "message", "issues"]);
});

Deno.test("handle() answers 400 for a user's DecodeError that is worded like ours", async () => {
  assertEquals(await statusOf(IO.fail(new Either.DecodeError('Cannot read "age"', { issues: [] }))), 400);
});

Deno.test("ignoreNotFound() tells a missing folder from a missing file of any name", async () => {
  using dir = tempDir();
  const { message } = await failure(File.ignoreNotFound(File.writeText(dir("no/a"), "")), "FileError");
  const named = dir(message.slice(message.indexOf('": ') + 3));
  assertEquals((await success(File.ignoreNotFound(File.readText(named))))._tag, "None");
  const wrapped = pipe(File.writeText(dir("no/a"), ""), IO.mapError(Either.wrapError("Saving")));
  await failure(File.ignoreNotFound(wrapped), "FileError");
});

Deno.test("writeJson() names a bad value under the key circular for what it is", async () => {
  using dir = tempDir();
  assertStringIncludes((await failure(File.writeJson(dir("a"), { circular: NaN }), "FileError")).message, "NaN at");
});

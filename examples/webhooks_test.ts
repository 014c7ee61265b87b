import { Http, IO, pipe } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { ROOT, success, until } from "../tests/_helpers.ts";
import { deno } from "../tests/_process.ts";
import { deliver } from "./_webhooks/sender.ts";
import { signature } from "./_webhooks/signature.ts";

const SECRET = "It's a Secret to Everybody";

Deno.test("a signature is the HMAC-SHA256 of the body", async () => {
  // Test case 2 of RFC 4231.
  const digest = "5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843";
  assertEquals(await signature("what do ya want for nothing?", "Jefe"), `sha256=${digest}`);
});

Deno.test("webhooks refuses bad requests, and on SIGTERM finishes every accepted job with an event stream open", async () => {
  await using child = deno(
    ["run", "-q", "--allow-net=127.0.0.1", "--allow-env=WEBHOOK_SECRET", `${ROOT}examples/webhooks.ts`, "0"],
    { env: { WEBHOOK_SECRET: SECRET } },
  );
  await child.prints("Listening on");
  const url = /http:\/\/[\d.:]+/.exec(child.printed.stdout)![0];
  assertStringIncludes(await success(pipe(Http.get(url), Http.readText())), "new EventSource");
  const refused = IO.all([
    deliver(url, "a guess", { id: "forged", ms: 0 }),
    deliver(url, SECRET, { id: "<b>", ms: 0 }),
    deliver(url, SECRET, { id: "x".repeat(70_000), ms: 0 }),
    pipe(Http.post(`${url}/hooks`), Http.jsonBody({ id: "unsigned", ms: 0 }), Http.send(), IO.map((it) => it.status)),
  ]);
  assertEquals(await success(refused), [401, 400, 413, 401]);

  const statuses: { workers: unknown[] }[] = [];
  const note = ({ data }: Http.ReceivedEvent) => IO.sync(() => statuses.push(JSON.parse(data)));
  const watched = IO.run(pipe(Http.get(`${url}/events`), Http.readEvents(), Stream.forEach(note)));
  await until(() => statuses.length > 0);
  assertEquals<unknown>(statuses[0], { workers: [null, null, null, null], done: 0, failed: 0, waiting: 0 });

  for (const id of ["crash-1", "crash-2", "crash-3", "crash-4"]) await success(deliver(url, SECRET, { id, ms: 0 }));
  await until(() =>
    child.printed.stderr.match(/Gave up on crash-\d: TypeError: a bug in the job\n +at perform/g)?.length === 4
  );

  const accepted: string[] = [];
  for (let status = 202; status !== 503;) {
    const id = `job-${accepted.length}`;
    status = await success(deliver(url, SECRET, { id, ms: 400 }));
    assert(status === 202 || status === 503);
    if (status === 202) accepted.push(id);
  }
  await until(() => statuses.some(({ workers }) => !workers.includes(null)));
  child.kill("SIGTERM");
  await success(watched);
  const { code, stdout } = await child.ended;
  assertEquals(code, 143);
  assertEquals(stdout.match(/(?<=Finished ).*/g)!.sort(), accepted.sort());
});

#!/usr/bin/env -S deno run --allow-net=127.0.0.1 --allow-env=WEBHOOK_SECRET
// Takes signed webhooks at POST /hooks, and has four workers do them. The page at / shows what they are doing. On
// SIGTERM it finishes every job that it has accepted. With no arguments, it sends itself a burst of webhooks, and ends.
//
//   WEBHOOK_SECRET=… deno run --allow-net=127.0.0.1 --allow-env=WEBHOOK_SECRET examples/webhooks.ts 8000

import { IO, pipe } from "@penstock/fp";
import * as Convert from "@penstock/fp/either/convert";
import * as Server from "@penstock/fp/http/server";
import * as Stream from "@penstock/fp/io/stream";
import { z } from "zod";
import { PAGE } from "./_webhooks/page.ts";
import { sendBurst } from "./_webhooks/sender.ts";
import { isSigned } from "./_webhooks/signature.ts";

const WORKERS = 4;
const CAPACITY = 8;

const Job = z.object({ id: z.string().regex(/^[\w-]{1,64}$/), ms: z.int().min(0).max(60_000) });
type Job = z.infer<typeof Job>;

/** Stands for real work, which may fail, hang or have a bug. */
const perform = IO.fn(function* perform(job: Job) {
  yield* pipe(IO.sleep(job.ms), IO.timeout(10_000));
  if (job.id.startsWith("crash")) throw new TypeError("a bug in the job");
});

function service(secret: string, options: Server.ServeOptions) {
  const jobs = IO.queue<Job>(CAPACITY);
  const status = { workers: Array<string | null>(WORKERS).fill(null), done: 0, failed: 0 };
  const changes = Stream.broadcast<void>(1_000);

  const work = IO.fn(function* (worker: number, job: Job) {
    status.workers[worker] = job.id;
    changes.publish();
    // A throw becomes a failure, and the failure a value, so one bad job does not stop the service.
    const result = yield* pipe(perform(job), IO.catchDefect(IO.fail), IO.either);
    status[result._tag === "Right" ? "done" : "failed"]++;
    status.workers[worker] = null;
    changes.publish();
    if (result._tag === "Right") console.log(`Finished ${job.id}`);
    else console.error(`Gave up on ${job.id}:`, result.left);
  });
  const workers = IO.forEach(
    [...status.workers.keys()],
    (worker) => pipe(Stream.fromQueue(jobs), Stream.forEach((job) => work(worker, job))),
    { concurrency: WORKERS },
  );

  const accept = IO.fn(function* (request: Request) {
    // The signature is of the very bytes that came, so it is checked before they are parsed.
    const body = yield* Server.readBytes(request, { maxBytes: 65_536 });
    if (!(yield* IO.promise(() => isSigned(body, request.headers.get("x-signature"), secret)))) {
      return Server.problem(401, { detail: "X-Signature does not match", headers: { "www-authenticate": "HMAC" } });
    }
    const job = yield* Convert.parseJson(new TextDecoder().decode(body), { schema: Job });
    if (!jobs.tryOffer(job)) return Server.problem(503, { headers: { "retry-after": "1" } });
    changes.publish();
    return new Response(null, { status: 202 });
  });
  // A new page is told the status at once, and then after each change.
  const updates = pipe(
    Stream.merge(Stream.fromIterable([undefined]), changes.stream),
    Stream.map(() => ({ data: JSON.stringify({ ...status, waiting: jobs.size }) })),
  );
  const app = Server.router({
    "GET /": () => new Response(PAGE, { headers: { "content-type": "text/html; charset=utf-8" } }),
    "GET /events": (_, context) => Server.events(updates, context),
    "POST /hooks": Server.handle(accept),
  });

  // The server stops first, then the queue closes, and the workers end once it is empty.
  return pipe(
    Server.serve(app, { hostname: "127.0.0.1", ...options }),
    IO.ensuring(IO.sync(jobs.close)),
    IO.alongside(IO.uncancellable(workers)),
    IO.ensuring(IO.sync(() => console.log(`Stopped, with ${status.done} jobs done and ${status.failed} failed`))),
  );
}

const demo = IO.suspend(() => {
  const secret = crypto.randomUUID();
  const listening = Promise.withResolvers<Deno.NetAddr>();
  return pipe(
    IO.promise(() => listening.promise),
    IO.flatMap(({ port }) => sendBurst(`http://127.0.0.1:${port}`, secret)),
    IO.alongside(service(secret, { port: 0, onListen: listening.resolve })),
  );
});

await IO.main(IO.gen(function* () {
  if (Deno.args.length === 0) return yield* demo;
  const secret = Deno.env.get("WEBHOOK_SECRET");
  if (!secret || Deno.args.length > 1) return yield* IO.fail("Usage: WEBHOOK_SECRET=… webhooks.ts PORT");
  const port = yield* Convert.toUint(Deno.args[0]);
  yield* service(secret, { port, onListen: ({ port }) => console.log(`Listening on http://127.0.0.1:${port}`) });
}));

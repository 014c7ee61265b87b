import { Http, IO, pipe } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import { signature } from "./signature.ts";

/** Sends a signed webhook, and gives the status of its answer. */
export const deliver = IO.fn(function* (url: string, secret: string, job: object) {
  const body = JSON.stringify(job);
  const signed = yield* IO.promise(() => signature(body, secret));
  const headers = Http.headers({ "content-type": "application/json", "x-signature": signed });
  return (yield* pipe(Http.post(`${url}/hooks`), headers, Http.body(body), Http.send())).status;
});

/** Sends a forged webhook, and then more real ones than the service has room for. */
export const sendBurst = IO.fn(function* (url: string, secret: string) {
  console.log(`A forged webhook got ${yield* deliver(url, "a guess", { id: "forged", ms: 0 })}`);
  const jobs = Array.from({ length: 16 }, (_, index) => ({ id: `job-${index + 1}`, ms: 300 }));
  const statuses = yield* IO.forEach(jobs, (job) => deliver(url, secret, job), { concurrency: 16 });
  const count = (status: number) => statuses.filter((each) => each === status).length;
  console.log(`Of ${jobs.length} webhooks, ${count(202)} got 202 and ${count(503)} got 503`);
  yield* pipe(
    Http.get(`${url}/events`),
    Http.readEvents(),
    Stream.take(1),
    Stream.forEach(({ data }) => IO.sync(() => console.log("The status is", data))),
  );
});

import { type Either, IO } from "@penstock/fp";
import { assert, assertEquals } from "@std/assert";
import { fromFileUrl } from "@std/path";

/** The checkout. */
export const ROOT = fromFileUrl(new URL("..", import.meta.url));

/** Property tests are seeded, so that a failure repeats. */
export const SEEDED = { seed: 20_260_101, numRuns: 200 };

/** Runs an IO that must succeed, and gives its value. */
export async function success<A>(io: PromiseLike<Either<unknown, A>>) {
  const result = await io;
  if (result._tag === "Left") throw new Error("Expected a success", { cause: result.left });
  return result.right;
}

/** Runs an IO that must fail with this tag, and gives the failure. */
export async function failure<E extends { _tag: string }, Tag extends E["_tag"]>(
  io: PromiseLike<Either<E, unknown>> | Either<E, unknown>,
  tag: Tag,
) {
  const result = await io;
  assert(result._tag === "Left", `Expected a ${tag}, but got ${Deno.inspect(result)}`);
  assertEquals<string>(result.left._tag, tag, String(result.left));
  return result.left as Extract<E, { _tag: Tag }>;
}

/** Gives what a run that must reject rejects with. */
export function rejection(run: PromiseLike<unknown>) {
  return Promise.resolve(run).then((result) => {
    throw new Error(`Expected a rejection, but got ${Deno.inspect(result)}`);
  }, (reason: unknown) => reason);
}

/** Starts a run, and gives a function that cancels it and checks that it ends as cancelled. */
export function start(io: IO<unknown, unknown>, options: IO.RunOptions = {}) {
  const controller = new AbortController();
  const ended = rejection(IO.run(io, { ...options, signal: controller.signal }));
  return async () => {
    const reason = new Error("stop");
    controller.abort(reason);
    assertEquals(await ended, reason);
  };
}

/** A list of events, with an IO that adds one. */
export function journal() {
  const log: unknown[] = [];
  return { log, note: (event: unknown) => IO.sync(() => void log.push(event)) };
}

/** Waits until the condition holds. */
export async function until(condition: () => unknown) {
  for (const deadline = performance.now() + 20_000; !await condition();) {
    assert(performance.now() < deadline, `Gave up waiting for ${condition}`);
    await IO.sleep(2);
  }
}

/** A folder for `using`. Calling it gives a path inside, and `names()` lists it. */
export function tempDir(options?: Deno.MakeTempOptions) {
  const path = Deno.realPathSync(Deno.makeTempDirSync(options));
  return Object.assign((name: string) => `${path}/${name}`, {
    path,
    names: (folder = "") => [...Deno.readDirSync(`${path}/${folder}`)].map(({ name }) => name).sort(),
    [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }),
  });
}

/** Text in UTF-16, with a byte order mark unless told. */
export function utf16(text: string, order: "le" | "be", mark = "\uFEFF") {
  const units = (mark + text).split("").map((unit) => unit.charCodeAt(0));
  return new Uint8Array(units.flatMap((unit) => order === "le" ? [unit & 255, unit >> 8] : [unit >> 8, unit & 255]));
}

export const utf8 = (text: string) => new TextEncoder().encode(text);

/** Cuts bytes at the offsets, which may repeat or lie past the end. */
export function cut(bytes: Uint8Array, offsets: number[]) {
  const edges = [0, ...offsets.toSorted((a, b) => a - b), Infinity];
  return edges.slice(1).map((end, index) => bytes.subarray(edges[index], end));
}

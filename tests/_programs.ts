// Random programs, whose every step is counted and can be watched. They run under Deno and under Node.

import { IO, pipe } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import fc from "fast-check";

export type Program = { kind: string; children: Program[] };
type Work = IO<unknown, unknown>;

const LEAVES = ["succeed", "fail", "throw", "tick", "tick", "reject"];
const NODES =
  "bracket bracket badRelease using finally ensuring sequence all forEach race any fork join cancel retry timeout catch uncancellable semaphore cached callback onExit alongside rateLimit queue merge batch mapIO"
    .split(" ");

export const { program } = fc.letrec<{ program: Program }>((self) => ({
  program: fc.oneof(
    { maxDepth: 4, depthSize: "xlarge" },
    fc.constantFrom(...LEAVES).map((kind) => ({ kind, children: [] })),
    {
      weight: 4,
      arbitrary: fc.record({ kind: fc.constantFrom(...NODES), children: fc.tuple(self("program"), self("program")) }),
    },
  ),
}));

/** Builds a program whose every step is counted. At the step `cancelAt` it aborts, at once or a moment later. */
export function world(
  cancelAt: number,
  atOnce: boolean,
  watch = () => {},
  shared: Record<string, (a: Work, b: Work) => Work> = {},
) {
  const controller = new AbortController();
  const releases: number[] = [];
  let steps = 0;
  const step = () => {
    watch();
    if (steps++ !== cancelAt) return;
    if (atOnce) controller.abort("cancelled");
    else queueMicrotask(() => controller.abort("cancelled"));
  };
  const tick = IO.promise(() => Promise.resolve(step()));
  const acquire = pipe(tick, IO.map(() => releases.push(0) - 1), IO.tap(() => tick));
  const release = (id: number) => pipe(tick, IO.map(() => releases[id]++));
  const then = <A>(a: Work, b: IO<unknown, A>) => pipe(a, IO.flatMap(() => b));

  /** A stream that holds a resource from its start to its release. */
  const streamOf = (work: Work) =>
    Stream.suspend(() => {
      const id = releases.push(0) - 1;
      return pipe(Stream.fromIterable([work, tick]), Stream.mapIO((io) => io), Stream.ensuring(release(id)));
    });

  function build({ kind, children }: Program): Work {
    const [a, b] = children.map(build);
    const builders: Record<string, () => Work> = {
      succeed: () => IO.sync(step),
      fail: () => IO.fail("failed"),
      throw: () => IO.sync(() => JSON.parse("bug")),
      tick: () => tick,
      reject: () => IO.tryPromise(() => Promise.reject(step())),
      bracket: () => IO.bracket(then(a, acquire), () => b, release),
      badRelease: () => IO.bracket(acquire, () => a, (id) => then(release(id), b)),
      using: () => IO.using(pipe(acquire, IO.map((id) => ({ close: () => release(id) }))), () => then(a, b)),
      finally: () =>
        IO.gen(function* () {
          const id = releases.push(0) - 1;
          // Node 20 has no `using`, which is the outer of these two.
          try {
            try {
              yield* a;
            } finally {
              yield* b;
            }
          } finally {
            releases[id]++;
          }
        }),
      ensuring: () => pipe(a, IO.ensuring(b)),
      sequence: () => then(a, b),
      all: () => IO.all([a, b]),
      forEach: () => IO.forEach([a, b, a], (io) => io, { concurrency: 2 }),
      race: () => IO.race([a, b]),
      any: () => IO.any([a, b]),
      fork: () => then(IO.fork(a), b),
      join: () => pipe(IO.fork(a), IO.flatMap((future) => then(b, future.join()))),
      cancel: () => pipe(IO.fork(a), IO.flatMap((future) => then(b, future.cancel()))),
      retry: () => pipe(a, IO.retry({ times: 1 })),
      timeout: () => pipe(then(a, b), IO.timeout(60_000)),
      catch: () => pipe(a, IO.catchAll(() => b)),
      uncancellable: () => then(IO.uncancellable(a), b),
      semaphore: () => IO.suspend(() => IO.all([a, b, a].map(IO.semaphore(1)))),
      callback: () => IO.callback<unknown, unknown>((resume) => (queueMicrotask(() => resume(a)), () => b)),
      onExit: () => pipe(a, IO.onExit(({ _tag }) => _tag === "Success" ? tick : b)),
      alongside: () => pipe(a, IO.alongside(b)),
      rateLimit: () => IO.suspend(() => IO.all([a, b].map(IO.rateLimit({ count: 2, per: 60_000 })))),
      queue: () =>
        IO.suspend(() =>
          pipe(
            IO.queue<number>(1),
            ({ offer, take }) => IO.all([then(a, IO.forEach([1, 2], offer)), IO.all([then(b, take()), take()])]),
          )
        ),
      merge: () => Stream.collect(Stream.merge(streamOf(a), streamOf(b))),
      batch: () => pipe(streamOf(a), Stream.batch(1, { within: 60_000 }), Stream.forEach(() => b)),
      mapIO: () => pipe(streamOf(a), Stream.mapIO(() => b, { concurrency: 2, ordered: false }), Stream.collect),
      cached: () => IO.suspend(() => pipe(IO.cached(a), (shared) => IO.all([IO.race([shared, b]), shared]))),
    };
    return shared[kind]?.(a, b) ?? builders[kind]();
  }
  return { build, releases, controller, signal: controller.signal, steps: () => steps };
}

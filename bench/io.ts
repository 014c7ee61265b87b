import { Either, IO, pipe } from "@penstock/fp";
import { Cause, Effect, Exit } from "effect";
import { pipe as fpPipe } from "fp-ts/lib/function.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import { okAsync, type ResultAsync } from "neverthrow";
import pMap from "p-map";
import type { Comparison, Contender } from "./_comparison.ts";
import { timed } from "./_measure.ts";
import { mixed } from "./_mixed.ts";

const STEPS = 1_000;
const ITEMS = [...Array(10_000).keys()];
const next = (n: number) => Promise.resolve(n + 1);
const valueOf = async <A>(io: IO<never, A>) => Either.getOrThrow(await IO.run(io));

/** Builds a chain of steps. */
function chain<T>(start: T, step: (before: T) => T): T {
  for (let count = 0; count < STEPS; count++) start = step(start);
  return start;
}

const promiseSteps = IO.fn(function* () {
  let n = 0;
  while (n < STEPS) n = yield* IO.promise(() => next(n));
  return n;
});
const effectSteps = Effect.fnUntraced(function* () {
  let n = 0;
  while (n < STEPS) n = yield* Effect.promise(() => next(n));
  return n;
});

const FAILURES = 1_000;
const price = IO.fn(function* (id: number) {
  return yield* IO.fail(new Error(`no price for ${id}`));
});
const line = IO.fn(function* (id: number) {
  return yield* price(id);
});
const order = IO.fn(function* (id: number) {
  return yield* line(id);
});
const effectPrice = Effect.fn("price")(function* (id: number) {
  return yield* Effect.fail(new Error(`no price for ${id}`));
});
const effectLine = Effect.fn("line")(function* (id: number) {
  return yield* effectPrice(id);
});
const effectOrder = Effect.fn("order")(function* (id: number) {
  return yield* effectLine(id);
});

function failing(fail: (id: number) => unknown): Contender {
  return timed("µs", () => ITEMS.slice(0, FAILURES).map(fail).at(-1), FAILURES);
}

export const comparisons: Comparison[] = [
  {
    title: "IO, 1,000 `flatMap`s built and run",
    unit: "µs",
    contenders: {
      "Penstock": timed(
        "µs",
        () => valueOf(chain(IO.succeed(0), (io) => pipe(io, IO.flatMap((n) => IO.succeed(n + 1))))),
      ),
      "Effect": timed(
        "µs",
        () => Effect.runPromise(chain(Effect.succeed(0), (io) => Effect.flatMap(io, (n) => Effect.succeed(n + 1)))),
      ),
      "neverthrow": timed(
        "µs",
        () => chain<ResultAsync<number, never>>(okAsync(0), (io) => io.andThen((n) => okAsync(n + 1))).unwrapOr(0),
      ),
      "fp-ts": timed("µs", () =>
        fpPipe(
          chain(TE.right(0), (io) => TE.flatMap(io, (n) => TE.right(n + 1))),
          TE.toUnion,
        )()),
      "plain promises": timed("µs", () => chain(Promise.resolve(0), (promise) => promise.then((n) => n + 1))),
    },
    goals: [{ of: ["Effect"], atMost: 0.5 }],
  },
  {
    title: "IO, a generator of 1,000 promise steps",
    unit: "µs",
    contenders: {
      "Penstock": timed("µs", () => valueOf(promiseSteps())),
      "Effect": timed("µs", () => Effect.runPromise(effectSteps())),
      "plain await": timed("µs", async () => {
        let n = 0;
        while (n < STEPS) n = await next(n);
        return n;
      }),
    },
    goals: [{ of: ["Effect"], atMost: 0.15 }, { of: ["plain await"], atMost: 5 }],
  },
  {
    title: "`forEach`, 10,000 items, 16 at a time",
    unit: "ms",
    contenders: {
      "Penstock": timed(
        "ms",
        async () => (await valueOf(IO.forEach(ITEMS, (n) => IO.promise(() => next(n)), { concurrency: 16 }))).at(-1),
      ),
      "p-map": timed("ms", async () => (await pMap(ITEMS, next, { concurrency: 16 })).at(-1)),
      "Effect": timed(
        "ms",
        async () =>
          (await Effect.runPromise(Effect.forEach(ITEMS, (n) => Effect.promise(() => next(n)), { concurrency: 16 })))
            .at(
              -1,
            ),
      ),
      "plain workers": timed("ms", async () => {
        const results: number[] = [];
        let index = 0;
        await Promise.all(Array.from({ length: 16 }, async () => {
          for (let own; (own = index++) < ITEMS.length;) results[own] = await next(ITEMS[own]!);
        }));
        return results.at(-1);
      }),
    },
    goals: [{ of: ["p-map"], atMost: 0.5 }],
  },
  mixed,
  {
    title: "A failure through three generators, with its trace",
    unit: "µs",
    contenders: {
      Penstock: failing((id) => Either.isLeft(IO.runSync(order(id)))),
      Effect: failing((id) => Exit.isFailure(Effect.runSyncExit(effectOrder(id)))),
    },
    goals: [{ of: ["Effect"], atMost: 1 }],
  },
  {
    title: "The same, with the trace as text",
    unit: "µs",
    contenders: {
      Penstock: failing((id) =>
        pipe(IO.runSync(order(id)), Either.fold(({ stack }) => stack!.includes("price"), () => false))
      ),
      Effect: failing((id) => {
        const exit = Effect.runSyncExit(effectOrder(id));
        return Exit.isFailure(exit) && Cause.pretty(exit.cause).includes("price");
      }),
    },
    goals: [{ of: ["Effect"], atMost: 1 }],
  },
];

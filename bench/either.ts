import { Either, flow, pipe } from "@penstock/fp";
import { Result as Better } from "better-result";
import { pipe as effectPipe, Result } from "effect";
import * as E from "fp-ts/lib/Either.js";
import { flow as fpFlow, pipe as fpPipe } from "fp-ts/lib/function.js";
import { err, ok, safeTry } from "neverthrow";
import type { Comparison, Contender } from "./_comparison.ts";
import { timed } from "./_measure.ts";

const COUNT = 10_000;
const increment = (n: number) => n + 1;
const double = (n: number) => n * 2;
const zero = () => 0;
/** One input in eight fails. */
const fails = (n: number) => n % 8 === 0;

const check = {
  penstock: (n: number): Either<string, number> => fails(n) ? Either.left("no") : Either.right(n),
  effect: (n: number): Result.Result<number, string> => fails(n) ? Result.fail("no") : Result.succeed(n),
  neverthrow: (n: number) => fails(n) ? err("no") : ok(n),
  better: (n: number): Better<number, string> => fails(n) ? Better.err("no") : Better.ok(n),
  fp: (n: number): E.Either<string, number> => fails(n) ? E.left("no") : E.right(n),
};

function each(fn: (n: number) => number): Contender {
  return timed("ns", () => {
    let sum = 0;
    for (let n = 0; n < COUNT; n++) sum += fn(n);
    return sum;
  }, COUNT);
}

/** The peers' own forms, which are the same whether or not ours is built once. */
const methods = {
  "neverthrow": each((n) => ok(n).map(increment).andThen(check.neverthrow).map(double).unwrapOr(0)),
  "better-result": each((n) => Better.ok(n).map(increment).andThen(check.better).map(double).unwrapOr(0)),
  "plain": each((n) => fails(increment(n)) ? 0 : double(increment(n))),
};

const threeYields = Either.fn(function* (n: number) {
  return (yield* check.penstock(n)) + (yield* check.penstock(n + 1)) + (yield* check.penstock(n + 2));
});

export const comparisons: Comparison[] = [{
  title: "Either, four steps in `pipe`",
  unit: "ns",
  contenders: {
    "Penstock": each((n) =>
      pipe(
        Either.right(n),
        Either.map(increment),
        Either.flatMap(check.penstock),
        Either.map(double),
        Either.getOrElse(zero),
      )
    ),
    "Effect": each((n) =>
      effectPipe(
        Result.succeed(n),
        Result.map(increment),
        Result.flatMap(check.effect),
        Result.map(double),
        Result.getOrElse(zero),
      )
    ),
    "fp-ts": each((n) => fpPipe(E.right(n), E.map(increment), E.chain(check.fp), E.map(double), E.getOrElse(zero))),
    ...methods,
  },
  goals: [{ of: ["Effect"], atMost: 0.5 }],
}, {
  title: "Either, four steps built once with `flow`",
  unit: "ns",
  contenders: {
    "Penstock": each(
      flow(
        (n: number) => Either.right(n),
        Either.map(increment),
        Either.flatMap(check.penstock),
        Either.map(double),
        Either.getOrElse(zero),
      ),
    ),
    "fp-ts": each(
      fpFlow(
        (n: number) => E.right<string, number>(n),
        E.map(increment),
        E.chain(check.fp),
        E.map(double),
        E.getOrElse(zero),
      ),
    ),
    ...methods,
  },
  goals: [{ of: ["neverthrow"], atMost: 1.2 }],
}, {
  title: "`Either.fn` with three yields, against the peers' generators",
  unit: "ns",
  contenders: {
    "Penstock": each((n) => pipe(threeYields(n), Either.getOrElse(zero))),
    "Effect": each((n) =>
      Result.getOrElse(
        Result.gen(function* () {
          return (yield* check.effect(n)) + (yield* check.effect(n + 1)) + (yield* check.effect(n + 2));
        }),
        zero,
      )
    ),
    "neverthrow": each((n) =>
      safeTry(function* () {
        return ok((yield* check.neverthrow(n)) + (yield* check.neverthrow(n + 1)) + (yield* check.neverthrow(n + 2)));
      }).unwrapOr(0)
    ),
    "better-result": each((n) =>
      Better.gen(function* () {
        return Better.ok((yield* check.better(n)) + (yield* check.better(n + 1)) + (yield* check.better(n + 2)));
      }).unwrapOr(0)
    ),
    "neverthrow, generator defined once": each((n) => safeTry(() => hoisted(n)).unwrapOr(0)),
    "a bare generator": each((n) => driven(bare(n))),
  },
  goals: [{ of: ["Effect", "neverthrow", "better-result"], atMost: 0.25 }, { of: ["a bare generator"] }],
}];

/** The floor: three yields, with no result type and no `yield*`. */
function* bare(n: number): Generator<number, number, number> {
  return (yield n) + (yield n + 1) + (yield n + 2);
}

function driven(generator: Generator<number, number, number>): number {
  for (let step = generator.next();; step = generator.next(step.value)) {
    if (step.done) return step.value;
    if (fails(step.value)) return generator.return(0).value;
  }
}

function* hoisted(n: number) {
  return ok((yield* check.neverthrow(n)) + (yield* check.neverthrow(n + 1)) + (yield* check.neverthrow(n + 2)));
}

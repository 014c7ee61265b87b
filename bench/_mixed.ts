// A workload that is like a program, so that nothing wins by seeing only one callback: 1,000 orders, each through 64
// different rules, a look-up that waits, a failure that is caught, and a cleanup.

import { Either, IO, pipe } from "@penstock/fp";
import { Effect } from "effect";
import { pipe as fpPipe } from "fp-ts/lib/function.js";
import * as TE from "fp-ts/lib/TaskEither.js";
import { errAsync, okAsync, ResultAsync } from "neverthrow";
import type { Comparison } from "./_comparison.ts";
import { timed } from "./_measure.ts";

type Order = { readonly total: number };
type Rule = (order: Order) => Order;

const ORDERS = Array.from({ length: 1_000 }, (_, total) => ({ total }));
/** Each is compiled apart and gives its own shape, as the functions of a real program do. */
const RULES = Array.from(
  { length: 64 },
  (_, id) => new Function("order", `return { field${id}: 1, total: order.total + ${id} }`) as Rule,
);
const rule = (order: Order, step: number) => RULES[(order.total * 7 + step) % RULES.length]!;
const lookUp = (order: Order) => Promise.resolve(rule(order, 2)(order));
const isRefused = (order: Order) => order.total % 5 === 0;
const REFUSED = { _tag: "Refused" } as const;
const NOTHING: Order = { total: 0 };
const totalOf = (orders: readonly Order[]) => orders.reduce((sum, { total }) => sum + total, 0);

let cleanups = 0;
const cleanUp = () => void cleanups++;

function contender(run: () => PromiseLike<readonly Order[]>) {
  return timed("µs", async () => {
    cleanups = 0;
    return [totalOf(await run()), cleanups];
  });
}

const approve = IO.fn(function* (order: Order) {
  const found = yield* IO.promise(() => lookUp(order));
  if (isRefused(found)) return yield* IO.fail(REFUSED);
  return yield* IO.sync(() => rule(found, 3)(found));
});

const approveInEffect = Effect.fnUntraced(function* (order: Order) {
  const found = yield* Effect.promise(() => lookUp(order));
  if (isRefused(found)) return yield* Effect.fail(REFUSED);
  return yield* Effect.sync(() => rule(found, 3)(found));
});

export const mixed: Comparison = {
  title: "Mixed: 1,000 orders through 64 different callbacks, with a wait, a caught failure and a cleanup",
  unit: "µs",
  contenders: {
    "Penstock": contender(async () =>
      Either.getOrThrow(
        await IO.forEach(ORDERS, (order) =>
          pipe(
            IO.succeed(order),
            IO.map(rule(order, 0)),
            IO.map(rule(order, 1)),
            IO.flatMap(approve),
            IO.catchTag("Refused", () => IO.succeed(NOTHING)),
            IO.map(rule(order, 4)),
            IO.ensuring(IO.sync(cleanUp)),
          )),
      )
    ),
    "Effect": contender(() =>
      Effect.runPromise(
        Effect.forEach(ORDERS, (order) =>
          Effect.succeed(order).pipe(
            Effect.map(rule(order, 0)),
            Effect.map(rule(order, 1)),
            Effect.flatMap(approveInEffect),
            Effect.catchTag("Refused", () => Effect.succeed(NOTHING)),
            Effect.map(rule(order, 4)),
            Effect.ensuring(Effect.sync(cleanUp)),
          )),
      )
    ),
    "neverthrow": contender(async () => {
      const results = [];
      for (const order of ORDERS) {
        const result = okAsync(order).map(rule(order, 0)).map(rule(order, 1)).andThen((each) =>
          ResultAsync.fromSafePromise(lookUp(each))
        )
          .andThen((found) => isRefused(found) ? errAsync(REFUSED) : okAsync(rule(found, 3)(found))).orElse(() =>
            okAsync(NOTHING)
          ).map(rule(order, 4));
        results.push(await result.unwrapOr(NOTHING).finally(cleanUp));
      }
      return results;
    }),
    "fp-ts": contender(fpPipe(
      ORDERS,
      TE.traverseSeqArray((order) =>
        fpPipe(
          TE.right(order),
          TE.map(rule(order, 0)),
          TE.map(rule(order, 1)),
          TE.flatMapTask((each) => () => lookUp(each)),
          TE.flatMap((found) => isRefused(found) ? TE.left(REFUSED) : TE.right(rule(found, 3)(found))),
          TE.orElse(() => TE.right(NOTHING)),
          TE.map(rule(order, 4)),
          TE.tapIO(() => cleanUp),
        )
      ),
      TE.toUnion,
    )),
    "plain": contender(async () => {
      const results = [];
      for (const order of ORDERS) {
        try {
          const found = await lookUp(rule(order, 1)(rule(order, 0)(order)));
          results.push(rule(order, 4)(isRefused(found) ? NOTHING : rule(found, 3)(found)));
        } finally {
          cleanUp();
        }
      }
      return results;
    }),
  },
  goals: [{ of: ["Effect", "neverthrow", "fp-ts"], atMost: 1 }],
};

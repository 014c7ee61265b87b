#!/usr/bin/env -S deno run
// Option for what may be absent, and Either for what may fail.

import { Either, Option, pipe, TaggedError } from "@penstock/fp";

class UnknownItem extends TaggedError {
  readonly _tag = "UnknownItem";
  constructor(readonly item: string) {
    super(`We do not sell ${item}`);
  }
}

class BadQuantity extends TaggedError {
  readonly _tag = "BadQuantity";
}

const prices = new Map([["tea", 3], ["cake", 4]]);
const priceOf = (item: string): Option<number> => Option.fromNullable(prices.get(item));

// (item: string, quantity: number) => Either<UnknownItem | BadQuantity, number>, with no annotation.
const total = Either.fn(function* (item: string, quantity: number) {
  const price = yield* pipe(priceOf(item), Either.fromOption(() => new UnknownItem(item)));
  if (quantity < 1) return yield* Either.left(new BadQuantity(`${quantity} is too few`));
  return price * quantity;
});

for (const [item, quantity] of [["tea", 2], ["soup", 1], ["cake", 0]] as const) {
  const answer = pipe(
    total(item, quantity),
    Either.map((sum) => `that is ${sum} coins`),
    // Leaving a tag out would be a compile error.
    Either.getOrElse(Either.matchTag({
      UnknownItem: (error) => `we have no ${error.item}`,
      BadQuantity: (error) => error.message,
    })),
  );
  console.log(`${quantity} × ${item}: ${answer}`);
}

console.log("Every mistake at once:", Either.validate([total("soup", 1), total("tea", 0)].map(Either.mapLeft(String))));

// deno-lint-ignore-file require-yield
import { Either, pipe } from "@penstock/fp";
import { Busy, Invalid, type NotFound, typeOf } from "../tests/_exact.ts";
import type { PlainError } from "./plain_error.ts";

declare const user: Either<NotFound, string>;
declare const age: Either<Invalid, number>;
declare const both: Either<NotFound | Invalid, number>;
declare const log: (value: unknown) => void;

// Failures widen, also from branches with no annotation.
typeOf(pipe(user, Either.flatMap(() => age))).is<Either<NotFound | Invalid, number>>();
typeOf(pipe(
  user,
  Either.flatMap((name) => name === "" ? Either.left(new Invalid()) : name ? Either.right(1) : Either.left(new Busy())),
)).is<Either<NotFound | Invalid | Busy, number>>();
typeOf(Either.gen(function* () {
  return { name: yield* user, age: yield* age };
})).is<Either<NotFound | Invalid, { name: string; age: number }>>();
typeOf(Either.fn(function* (n: number) {
  return n;
})).is<(n: number) => Either<never, number>>();

// Passing a value on keeps its type, whatever the callback accepts.
typeOf(pipe(user, Either.tap(log), Either.tapLeft(console.error))).is<Either<NotFound, string>>();
typeOf(pipe(both, Either.tap((n) => n.toFixed()), Either.tapLeft((error) => error._tag))).is<typeof both>();
typeOf(pipe(age, Either.filter((n) => n > 0, () => new Busy()))).is<Either<Invalid | Busy, number>>();
typeOf(pipe(both, Either.mapLeft(Either.wrapError("loading")))).is<typeof both>();

// Tags.
typeOf(pipe(both, Either.catchTag("NotFound", (error) => Either.right([error.id]))))
  .is<Either<Invalid, number | number[]>>();
const orZero = Either.catchTag("Invalid", () => Either.right(0));
typeOf(orZero(both)).is<Either<NotFound, number>>();
// @ts-expect-error The tag is not among the failures.
pipe(user, Either.catchTag("Invalid", () => Either.right(0)));
typeOf(pipe(both, Either.mapLeft(Either.matchTag({ NotFound: (error) => error.id, Invalid: (error) => error.field }))))
  .is<Either<number | string, number>>();
const describe = Either.matchTag({ NotFound: (error: NotFound) => error.id, Invalid: () => "invalid" });
typeOf(pipe(both, Either.mapLeft(describe))).is<Either<number | string, number>>();
// @ts-expect-error This tag has no handler.
describe(new Busy());
// @ts-expect-error A tag has no handler.
pipe(both, Either.mapLeft(Either.matchTag({ NotFound: () => 404 })));

// Collections keep their shape.
typeOf(Either.all([user, age])).is<Either<NotFound | Invalid, [string, number]>>();
typeOf(Either.all({ user, age })).is<Either<NotFound | Invalid, { user: string; age: number }>>();
typeOf(Either.validate({ user, age })).is<Either<(NotFound | Invalid)[], { user: string; age: number }>>();
typeOf(Either.forEach([1], (n) => n ? user : age)).is<Either<NotFound | Invalid, (string | number)[]>>();

typeOf(Either.tryCatch(() => 1)).is<Either<PlainError, number>>();
typeOf(Either.eitherize(Math.abs, () => new Busy())).is<(x: number) => Either<Busy, number>>();
// @ts-expect-error Without `onError` the failure is an Error, whatever the context wishes.
const _wished: Either<Busy, number> = Either.tryCatch(() => 1);

if (Either.isLeft(user)) typeOf(user.left).is<NotFound>();
else typeOf(user.right).is<string>();

// deno-lint-ignore-file penstock/no-floating-io require-yield -- These lines are checked, and never run.
import { Either, IO, type Option, pipe } from "@penstock/fp";
import type { PlainError } from "../either/mod.ts";
import { Busy, Invalid, type NotFound, typeOf } from "../tests/_exact.ts";

type Db = { db: Map<number, string> };
type Clock = { now: () => number };
declare const user: IO<NotFound, string, Db>;
declare const age: IO<Invalid, number, Clock>;
declare const both: IO<NotFound | Invalid, number>;
declare const checked: Either<Busy, boolean>;
declare const db: Db["db"];
declare const log: (value: unknown) => void;

// Failures widen by union, and environments by intersection.
typeOf(pipe(user, IO.flatMap(() => age))).is<IO<NotFound | Invalid, number, Db & Clock>>();
typeOf(pipe(both, IO.flatMap((n) => n > 1 ? IO.fail(new Busy()) : n ? user : IO.succeed(n))))
  .is<IO<NotFound | Invalid | Busy, string | number, Db>>();
const profile = IO.gen(function* () {
  return { name: yield* user, age: yield* age, ok: yield* checked };
});
typeOf(profile).is<IO<NotFound | Invalid | Busy, { name: string; age: number; ok: boolean }, Db & Clock>>();
typeOf(IO.fn(function* (n: number) {
  return n;
})).is<(n: number) => IO<never, number>>();
typeOf(
  IO.fn(function* <T>(value: T) {
    yield* both;
    return [value];
  })("a" as string),
).is<IO<NotFound | Invalid, string[]>>();
typeOf(IO.suspend(() => Math.random() ? IO.fail(new Busy()) : both)).is<IO<Busy | NotFound | Invalid, number>>();

// Passing a value on keeps its type, whatever the callback accepts.
typeOf(pipe(both, IO.tap(log), IO.tap(console.log), IO.tapError(console.error))).is<typeof both>();
typeOf(pipe(both, IO.tap((n) => n ? user : undefined))).is<IO<NotFound | Invalid, number, Db>>();
const policy = IO.retry({ times: 3, delay: IO.exponential() });
typeOf(policy(user)).is<typeof user>();
typeOf(pipe(both, IO.retry({ while: (error) => error._tag === "NotFound" }))).is<typeof both>();
typeOf(pipe(both, IO.retry({ delay: IO.exponential(), while: (error) => error._tag === "NotFound" }))).is<
  typeof both
>();
typeOf(pipe(user, IO.timeout(1))).is<IO<NotFound | IO.TimeoutError, string, Db>>();
typeOf(pipe(user, IO.either)).is<IO<never, Either<NotFound, string>, Db>>();
typeOf(pipe(user, IO.uncancellable, IO.timed)).is<IO<NotFound, { value: string; ms: number }, Db>>();

// Recovery removes just what it handles.
typeOf(pipe(both, IO.catchTag("NotFound", (error) => IO.succeed([error.id])))).is<IO<Invalid, number | number[]>>();
typeOf(IO.catchTag("Invalid", () => IO.succeed(0))(both)).is<IO<NotFound, number>>();
typeOf(pipe(both, IO.catchIf((error) => error instanceof Invalid, (error) => IO.succeed(error.field))))
  .is<IO<NotFound, number | string>>();
typeOf(pipe(both, IO.catchIf((error) => error.message === "", () => IO.succeed(0)))).is<typeof both>();
typeOf(pipe(both, IO.catchAll(() => user))).is<IO<NotFound, number | string, Db>>();
// @ts-expect-error The tag is not among the failures.
pipe(user, IO.catchTag("Invalid", () => IO.succeed(0)));

// Collections keep their shape.
typeOf(IO.all([user, age])).is<IO<NotFound | Invalid, [string, number], Db & Clock>>();
typeOf(IO.all({ user, age })).is<IO<NotFound | Invalid, { user: string; age: number }, Db & Clock>>();
typeOf(IO.all([both].slice())).is<IO<NotFound | Invalid, number[]>>();
typeOf(IO.forEach(new Set([1]), () => user)).is<IO<NotFound, string[], Db>>();
typeOf(IO.race([user, age])).is<IO<NotFound | Invalid, string | number, Db & Clock>>();
typeOf(IO.any([user, age])).is<IO<(NotFound | Invalid)[], string | number, Db & Clock>>();

typeOf(IO.bracket(user, () => age, () => IO.fail(new Busy()))).is<IO<NotFound | Invalid | Busy, number, Db & Clock>>();
typeOf(IO.using(IO.succeed({ close: () => IO.fail(new Busy()) }), () => age)).is<IO<Invalid | Busy, number, Clock>>();
typeOf(pipe(IO.fork(user), IO.flatMap((future) => future.poll()))).is<
  IO<never, Option<Either<NotFound, string>>, Db>
>();
typeOf(IO.atomic(0).update((n) => n + 1)).is<IO<never, number>>();
typeOf(IO.atomic(0).update(() => age)).is<typeof age>();
typeOf(IO.tryPromise(() => Promise.resolve(1))).is<IO<PlainError, number>>();
typeOf(IO.eitherize((n: number) => Promise.resolve(n), () => new Busy())).is<(n: number) => IO<Busy, number>>();

// An environment must be supplied, whole and right.
typeOf(await both).is<Either<NotFound | Invalid, number>>();
typeOf(await IO.run(user, { env: { db } })).is<Either<NotFound, string>>();
typeOf(pipe(user, IO.provide({ db }))).is<IO<NotFound, string>>();
typeOf(pipe(IO.all([user, age]), IO.provide({ db }))).is<IO<NotFound | Invalid, [string, number], Clock>>();
typeOf(pipe(both, IO.provide({ db }))).is<typeof both>();
// @ts-expect-error It needs a database.
await user;
// @ts-expect-error It needs a database.
IO.run(user);
// @ts-expect-error It needs a clock too.
IO.run(profile, { env: { db } });
// @ts-expect-error It needs a database.
IO.main(user);
// @ts-expect-error That is no database.
pipe(user, IO.provide({ db: "postgres" }));
// @ts-expect-error A promise is no IO.
pipe(both, IO.flatMap(() => Promise.resolve(1)));
// @ts-expect-error A failure cannot be left out of an annotation.
const _narrow: IO<NotFound, number> = both;

// Several failures from one `onError` can be told apart, a callback may give an Either, and `any` spreads no further.
const either = () => Math.random() ? new Busy() : new Invalid();
typeOf(
  pipe(IO.tryPromise(() => Promise.resolve(1), either), IO.catchTag("Invalid", (error) => IO.succeed(error.field))),
)
  .is<IO<Busy, number | string>>();
typeOf(pipe(both, IO.flatMap(() => checked))).is<IO<NotFound | Invalid | Busy, boolean>>();
typeOf(pipe(both, IO.tap(() => JSON.parse("1")))).is<typeof both>();
typeOf(IO.all([IO.atomic(0).update((n) => n + 1)])).is<IO<never, [number]>>();

declare const counted: IO<"work", number>;
typeOf(pipe(counted, IO.onExit((outcome) => typeOf(outcome).is<IO.Outcome<"work", number>>()))).is<typeof counted>();
typeOf(pipe(counted, IO.onExit(() => IO.fail("cleanup" as const)))).is<IO<"work" | "cleanup", number>>();
typeOf(IO.callback<"late", number>(() => {})).is<IO<"late", number>>();

// A plain Error swallows no tagged one, and is still an Error to an annotation.
const mixed = IO.gen(function* () {
  yield* IO.tryPromise(() => Promise.resolve());
  yield* IO.tryCatch(() => 1);
  yield* IO.eitherize(() => 1)();
  yield* Either.tryCatch(() => 1);
  return yield* both;
});
const _plain: IO<Error, number> = pipe(mixed, IO.catchTag("NotFound", ({ id }) => IO.succeed(id)));
pipe(both, IO.flatMap((n) => n ? IO.tryCatch(() => n) : IO.fail(new Busy())), IO.catchTag("Busy", () => both));

typeOf(pipe(both, IO.catchDefect(() => IO.fail("crashed" as const)))).is<
  IO<IO.FailureOf<typeof both> | "crashed", number>
>();
typeOf(IO.runOrThrow(both)).is<Promise<number>>();
IO.main(both, { exitCodes: { NotFound: 2 } });
IO.main(IO.succeed(1), {} as IO.MainOptions);
// @ts-expect-error No failure has this tag.
IO.main(both, { exitCodes: { NotFound: 2, Usage: 3 } });
// @ts-expect-error Nor has any here.
IO.main(IO.succeed(1), { exitCodes: { Usage: 3 } });

import { Option, pipe } from "@penstock/fp";
import { typeOf } from "../tests/_exact.ts";

declare const count: Option<number>;
declare const mixed: Option<string | number>;
declare const log: (value: unknown) => void;
declare const truthy: (value: unknown) => boolean;

typeOf(pipe(count, Option.map(String))).is<Option<string>>();
typeOf(pipe(count, Option.flatMap((n) => n > 0 ? Option.some(`${n}`) : Option.none))).is<Option<string>>();
typeOf(pipe(mixed, Option.filter((value) => typeof value === "string"))).is<Option<string>>();
typeOf(pipe(count, Option.filter((n) => n > 0))).is<Option<number>>();
typeOf(pipe(count, Option.filter(truthy), Option.tap(log), Option.tap(console.log))).is<Option<number>>();
typeOf(pipe(count, Option.tap((n) => n.toFixed()))).is<Option<number>>();
typeOf(pipe(count, Option.orElse(() => Option.some("none")))).is<Option<number | string>>();
typeOf(pipe(count, Option.getOrElse(() => null))).is<number | null>();
typeOf(Option.fromNullable(new Map<string, Date>().get("a"))).is<Option<Date>>();
typeOf(Option.all([count, mixed])).is<Option<[number, string | number]>>();
typeOf(Option.all({ count, mixed })).is<Option<{ count: number; mixed: string | number }>>();
typeOf(Option.all([count].slice())).is<Option<number[]>>();
typeOf(Option.gen(function* () {
  return [yield* count];
})).is<Option<number[]>>();

if (Option.isSome(count)) typeOf(count.value).is<number>();
// @ts-expect-error The value cannot be read before a check.
mixed.value;

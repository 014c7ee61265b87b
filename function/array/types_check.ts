import { type Option, pipe, Predicate } from "@penstock/fp";
import * as Arr from "@penstock/fp/function/array";
import * as Num from "@penstock/fp/function/math";
import { typeOf } from "../../tests/_exact.ts";

type User = { id: number; name: string };
declare const users: readonly User[];
declare const mixed: (string | number)[];
declare const idOf: (value: { id: number }) => number;

typeOf(pipe(users, Arr.filter((user) => user.id > 0), Arr.uniqueBy((user) => user.name), Arr.sortBy((user) => user.id)))
  .is<User[]>();
typeOf(pipe(users, Arr.uniqueBy(idOf), Arr.sortBy(idOf), Arr.filter(Predicate.always), Arr.chunk(2))).is<User[][]>();
typeOf(pipe(mixed, Arr.filter(Predicate.isString), Arr.map((text) => text.length), Num.max)).is<Option<number>>();
typeOf(pipe(users, Arr.pop())).is<Option<[rest: User[], element: User]>>();
typeOf(pipe(mixed, Arr.includes(1))).is<boolean>();
typeOf(Arr.cartesian(users, mixed)).is<[User, string | number][]>();

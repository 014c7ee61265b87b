import { flow, Fn, type Option, pipe } from "@penstock/fp";
import { typeOf } from "../tests/_exact.ts";

// deno-fmt-ignore
typeOf(pipe(
  1,
  (x) => [x], (x) => x.length, (x) => `${x}`, (x) => x.length, (x) => [x], (x) => x.length, (x) => `${x}`,
  (x) => x.length, (x) => [x], (x) => x.length, (x) => `${x}`, (x) => x.length, (x) => [x], (x) => x.length,
  (x) => `${x}`, (x) => x.length, (x) => [x], (x) => x.length, (x) => `${x}`, (x) => ({ x }),
)).is<{ x: string }>();

// deno-fmt-ignore
typeOf(flow(
  (a: number, b: string) => [a, b], (x) => x.length, (x) => `${x}`, (x) => x.length, (x) => [x], (x) => x.length,
  (x) => `${x}`, (x) => x.length, (x) => [x], (x) => x.length, (x) => `${x}`, (x) => x.length, (x) => [x],
  (x) => x.length, (x) => `${x}`, (x) => x.length, (x) => [x], (x) => x.length, (x) => `${x}`, (x) => ({ x }),
)).is<(a: number, b: string) => { x: string }>();

typeOf(Fn.compose((n: number) => n > 0, (a: string, b: string) => a.indexOf(b))).is<
  (a: string, b: string) => boolean
>();

// @ts-expect-error The steps do not fit.
pipe("text", (n: number) => n);

declare const three: (a: string, b: number, c: boolean) => Date;
declare const eight: (a: 1, b: 2, c: 3, d: 4, e: 5, f: 6, g: 7, h: 8) => Date;
declare const loose: (a: string, b?: number) => Date;

typeOf(Fn.curry(three)("a")(1)(true)).is<Date>();
typeOf(Fn.curry(eight)(1, 2, 3)(4)(5, 6, 7, 8)).is<Date>();
typeOf(Fn.curry(loose, 2)("a")(1)).is<Date>();
typeOf(Fn.curry(Math.max, 2)(1)(2)).is<number>();
typeOf(pipe(1, Fn.curry((a: string, b: number) => a + b)("a"))).is<string>();
typeOf(Fn.partial(three, "a", 1)).is<(c: boolean) => Date>();
typeOf(Fn.rearg(three)).is<(b: number, a: string, c: boolean) => Date>();
typeOf(Fn.rearg(three, [2, 0, 1])).is<(b: number, c: boolean, a: string) => Date>();
typeOf(Fn.spread(three)(["a", 1, true])).is<Date>();
typeOf(Fn.after(1, three)).is<(a: string, b: number, c: boolean) => Option<Date>>();
typeOf(Fn.memoize(three, { key: (a) => a.length })("a", 1, true)).is<Date>();
typeOf(Fn.debounce((n: number) => Promise.resolve(n), 1)(1)).is<Promise<Option<number>>>();

typeOf(Fn.memoize(<T>(value: T) => [value])("a")).is<string[]>();

// @ts-expect-error The second argument is a number.
Fn.curry(three)("a")("b");
// @ts-expect-error With an optional parameter, the arity must be given.
Fn.curry(loose);
// @ts-expect-error The first argument is text.
Fn.partial(three, 1);
// @ts-expect-error The order needs a place for each parameter.
Fn.rearg(three, [1, 0]);

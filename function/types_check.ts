import { flow, Fn, pipe } from "@penstock/fp";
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

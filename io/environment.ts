import { type Step, withFiber } from "./_runtime/mod.ts";
import type { Context, IO } from "./io.ts";
import { succeed } from "./make.ts";

/**
 * What is left of the environment `R` once `P` is provided.
 *
 * @internal
 */
export type Without<R, P> = P extends R ? unknown : { [K in keyof R as Exclude<K, keyof P>]: R[K] };

/**
 * Refuses an IO for which a provided field has the wrong type.
 *
 * @internal
 */
export type Fitting<R, P> = P extends Pick<R, keyof R & keyof P> ? unknown
  : { "the provided environment must match": Pick<R, keyof R & keyof P> };

/**
 * Gives the environment, and records in the type that it is needed. An environment is a record of services: plain
 * functions and values, which a test replaces with its own.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const greet = IO.gen(function* () {
 *   const { name } = yield* IO.ask<{ name: string }>();
 *   return `Hello, ${name}`;
 * });
 * assertEquals(await IO.run(greet, { env: { name: "Ada" } }), Either.right("Hello, Ada"));
 * ```
 */
export function ask<R extends object>(): IO<never, R, R> {
  return withFiber((fiber) => succeed(fiber.inherited.env ?? {}));
}

/**
 * Supplies all of the environment, or a part of it. Inside, its fields hide those of the same name from outside.
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const address = pipe(IO.ask<{ host: string; port: number }>(), IO.map(({ host, port }) => `${host}:${port}`));
 * const local = pipe(address, IO.provide({ host: "localhost" }));
 * assertEquals(await pipe(local, IO.provide({ port: 80 })), Either.right("localhost:80"));
 * ```
 */
export function provide<P extends object>(
  env: P,
): <E, A, R>(self: IO<E, A, R> & Fitting<NoInfer<R>, P>) => IO<E, A, Without<R, P>> {
  return (self): Step =>
    withFiber((fiber) => {
      const outer = fiber.inherited;
      fiber.inherited = { ...outer, env: outer.env ? merge(outer.env, env) : env };
      fiber.guard((exit) => {
        fiber.inherited = outer;
        return exit;
      });
      return self;
    });
}

/** Gives the `signal` that aborts when this work is cancelled, and the `deadline` of the nearest timeout. */
export const context: IO<never, Context> = /* @__PURE__ */ withFiber((fiber) => succeed(fiber.context));

function merge(outer: object, inner: object): object {
  const isRecord = (env: object) => Object.getPrototypeOf(env) === Object.prototype;
  if (isRecord(outer) && isRecord(inner)) return { ...outer, ...inner };
  // Spreading an instance of a class would lose its methods, and those need the instance as `this`.
  const merged: Record<string, unknown> = {};
  for (const env of [outer, inner] as Record<string, unknown>[]) {
    for (let layer = env; layer && layer !== Object.prototype; layer = Object.getPrototypeOf(layer)) {
      for (const key of Object.getOwnPropertyNames(layer)) {
        const get = () => layer !== env && typeof env[key] === "function" ? env[key].bind(env) : env[key];
        if (key !== "constructor") Object.defineProperty(merged, key, { get, enumerable: true, configurable: true });
      }
    }
  }
  return merged;
}

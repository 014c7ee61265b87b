import type { Either } from "../either/mod.ts";
import { branch, FAILURE, Step, SUCCESS } from "./_runtime/mod.ts";
import type { AnyIO, EnvOf, FailureOf, IO, SuccessOf } from "./io.ts";
import { either } from "./transform.ts";

/**
 * Runs all at once, and ends as the first of them ends, even if that is a failure. By then the others have been
 * cancelled and have cleaned up.
 *
 * @throws {RangeError} If there is nothing to race.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await IO.race([IO.never, IO.succeed("quick")]), Either.right("quick"));
 * ```
 */
export function race<const C extends Iterable<AnyIO>>(
  ios: C,
): IO<FailureOf<ItemOf<C>>, SuccessOf<ItemOf<C>>, EnvOf<ItemOf<C>>> {
  const list = [...ios];
  if (list.length === 0) throw new RangeError("Cannot race: the list of IOs is empty, so nothing could ever win");
  return branch((branches) => {
    for (const io of list) branches.start(io, (exit) => branches.settle(exit));
  });
}

/**
 * Runs all at once, and gives the first value. By then the others have been cancelled and have cleaned up. If all of
 * them fail, the failure is the list of their failures, in the order of `ios`.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await IO.any([IO.fail("down"), IO.succeed("mirror")]), Either.right("mirror"));
 * assertEquals(await IO.any([IO.fail("down"), IO.fail("full")]), Either.left(["down", "full"]));
 * ```
 */
export function any<const C extends Iterable<AnyIO>>(
  ios: C,
): IO<FailureOf<ItemOf<C>>[], SuccessOf<ItemOf<C>>, EnvOf<ItemOf<C>>> {
  const list = [...ios];
  if (list.length === 0) return new Step(FAILURE, []);
  return branch((branches) => {
    const failures: unknown[] = list.map(() => undefined);
    let left = list.length;
    list.forEach((io, index) => {
      // A failure is caught, since it would settle the branches.
      branches.start(either(io), (exit) => {
        if (exit.op !== SUCCESS) return;
        const result = exit.data as Either<unknown, unknown>;
        if (result._tag === "Right") return void branches.settle(new Step(SUCCESS, result.right));
        failures[index] = result.left;
        if (--left === 0) branches.settle(new Step(FAILURE, failures));
      });
    });
  });
}

/** @internal */
export type ItemOf<C> = C extends Iterable<infer T> ? T : never;

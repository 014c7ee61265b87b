import { pipe } from "../function/mod.ts";
import * as IO from "../io/mod.ts";
import { atPath, attempt, nameTarget, rethrowNoFolder } from "./_system/mod.ts";
import { FileLock, PathLocks } from "./_write/mod.ts";
import type { FileError } from "./error.ts";
import type { Path } from "./path.ts";

const backoff = /* @__PURE__ */ IO.exponential({ base: 1, max: 50 });

/** Of the waiters in this process, only the first asks the system. */
const waiters = /* @__PURE__ */ new PathLocks();

/**
 * Makes an operator that holds the system's exclusive lock on a file while the work runs. It keeps out all others who
 * take that lock, in this process or another. The wait can be cancelled, and the lock is freed however the work or the
 * process ends.
 *
 * The file is made if it is missing, and is neither changed nor removed. The lock is not re-entrant: work that asks for
 * it again waits for itself.
 *
 * @example
 * ```ts
 * import { Either, File, IO, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const total = File.withTempDir(IO.fn(function* (dir) {
 *   yield* File.writeText(`${dir}/count`, "0");
 *   const addOne = pipe(
 *     File.readText(`${dir}/count`),
 *     IO.flatMap((count) => File.writeText(`${dir}/count`, `${Number(count) + 1}`)),
 *     File.locked(`${dir}/count.lock`),
 *   );
 *   yield* IO.all([addOne, addOne, addOne]);
 *   return yield* File.readText(`${dir}/count`);
 * }));
 * assertEquals(await total, Either.right("3"));
 * ```
 */
export function locked(path: Path): <E, A, R>(self: IO.IO<E, A, R>) => IO.IO<E | FileError, A, R> {
  return <E, A, R>(self: IO.IO<E, A, R>) =>
    atPath("lock", path, (action) =>
      waiters.withLock(() => [nameTarget(action.path)], () => {
        const lock = new FileLock(action.path);
        const take = (tries: number): IO.IO<E | FileError, A, R> =>
          pipe(
            attempt(action, () => lock.tryTake().catch(rethrowNoFolder)),
            IO.flatMap((isTaken) => isTaken ? self : pipe(IO.sleep(backoff(tries)), IO.flatMap(() => take(tries + 1)))),
          );
        return pipe(take(1), IO.onExit(() => lock.close()));
      }));
}

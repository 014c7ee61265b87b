import { checkDuration, quote } from "../either/_message/mod.ts";
import { now } from "../function/_time/mod.ts";
import { pipe } from "../function/mod.ts";
import * as IO from "../io/mod.ts";
import { atPath, attempt, nameTarget, rethrowNoFolder } from "./_system/mod.ts";
import { FileLock, PathLocks } from "./_write/mod.ts";
import type { FileError } from "./error.ts";
import type { Path } from "./path.ts";

/** How to wait for a lock. */
export interface LockOptions {
  /** The most milliseconds to wait for the lock, before a `TimeoutError`. It does not limit the work. 0 tries once. */
  readonly timeout?: number | undefined;
}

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
 * - It needs `--allow-read` and `--allow-write` for the file.
 * - Waiters in one process go in order, but for the last try of one whose time is up. The first asks the system at least every 50 ms, so processes get the lock in no
 *   set order. Under `FakeTime`, a wait for another process needs ticks.
 * - Locking the data itself works, also across an atomic write by the holder. But a missing file is made empty, and on
 *   Windows the lock keeps even its holder from reading it.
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
export function locked(
  path: Path,
  options: LockOptions,
): <E, A, R>(self: IO.IO<E, A, R>) => IO.IO<E | FileError | IO.TimeoutError, A, R>;
/** With no options, it waits for as long as it takes. */
export function locked(path: Path): <E, A, R>(self: IO.IO<E, A, R>) => IO.IO<E | FileError, A, R>;
export function locked(path: Path, { timeout = Infinity }: LockOptions = {}): (self: IO.AnyIO) => IO.AnyIO {
  checkDuration("timeout", timeout);
  return (self) =>
    atPath("lock", path, (action) => {
      const deadline = now() + timeout;
      const lock = new FileLock(action.path);
      const tryTake = attempt(action, () => lock.tryTake().catch(rethrowNoFolder));
      const take = (tries: number): IO.AnyIO =>
        pipe(tryTake, IO.flatMap((isTaken) => isTaken ? self : takeLater(tries)));

      function takeLater(tries: number): IO.AnyIO {
        const timeLeft = deadline - now();
        if (timeLeft > 0) return pipe(IO.sleep(Math.min(backoff(tries), timeLeft)), IO.flatMap(() => take(tries + 1)));
        const message = `Cannot lock ${quote(action.path)}: another holder did not free it within ${timeout} ms`;
        return IO.fail(new IO.TimeoutError(message, { ms: timeout }));
      }

      const work = pipe(take(1), IO.onExit(() => lock.close()));
      return waiters.withLock(() => [nameTarget(action.path)], () => work, timeout);
    });
}

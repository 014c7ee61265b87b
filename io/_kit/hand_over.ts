import { pipe } from "../../function/mod.ts";
import * as IO from "../mod.ts";

/**
 * Acquires a resource for a caller who will release it. If cancellation came meanwhile, the caller will never see it,
 * so it is released here.
 */
export function handOver<E, A, R>(
  acquire: IO.IO<E, A, R>,
  release: (resource: A) => IO.IO<E, unknown>,
): IO.IO<E, A, R> {
  return IO.suspend(() => {
    let held: { readonly resource: A } | undefined;
    return pipe(
      IO.uncancellable(pipe(acquire, IO.map((resource) => (held = { resource }).resource))),
      IO.onExit(({ _tag }) => _tag !== "Success" && held && release(held.resource)),
    );
  }) as IO.IO<E, A, R>;
}

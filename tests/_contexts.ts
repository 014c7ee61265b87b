import { IO, pipe } from "@penstock/fp";
import fc from "fast-check";
import { AsyncLocalStorage } from "node:async_hooks";
import { program, world } from "./_programs.ts";

/** Runs groups of three programs that wake and cancel each other, and lists the steps that saw another's context. */
export async function contextsOfRandomPrograms(seed: number) {
  const storage = new AsyncLocalStorage<string>();
  const strays: string[] = [];
  let looks = 0;
  const pause = IO.promise(() => Promise.resolve().then().then());
  const after = (first: IO<unknown, unknown>, next: IO<unknown, unknown>) => pipe(first, IO.flatMap(() => next));

  for (
    const group of fc.sample(fc.array(fc.tuple(program, fc.nat(30)), { minLength: 3, maxLength: 3 }), {
      seed,
      numRuns: 600,
    })
  ) {
    const lock = IO.semaphore(1);
    const cache = IO.cached(pause, 0);
    const futures: IO.Future<unknown, unknown>[] = [];
    const worlds: { controller: AbortController; name: string; work: IO<unknown, unknown> }[] = group.map(
      ([tree, cancelAt], index) => {
        const name = `run ${index}`;
        let steps = 0;
        const look = () => {
          looks++;
          if (storage.getStore() !== name) strays.push(`${name} saw ${storage.getStore()}`);
        };
        const seen = IO.sync(look);
        const watch = () => {
          look();
          if (steps++ === cancelAt) worlds[(index + 1) % 3].controller.abort("cancelled");
        };
        const { build, controller } = world(-1, true, watch, {
          semaphore: (a) => after(lock(after(seen, pause)), a),
          cached: (a) => after(after(cache, seen), a),
          fork: (a, b) => after(pipe(IO.fork(after(pause, a)), IO.map((future) => futures.push(future))), b),
          cancel: (a) => after(IO.suspend(() => IO.race([futures.shift()?.join() ?? pause, pause])), after(seen, a)),
          sequence: (a, b) => after(IO.promise(() => storage.run("inner", () => IO.run(pause))), after(a, b)),
        });
        const work: IO<unknown, unknown> = pipe(after(pause, build(tree)), IO.ensuring(seen));
        return { controller, name, work };
      },
    );
    await Promise.allSettled(
      worlds.map(({ name, work, controller }) =>
        storage.run(name, () => IO.run(work, { signal: controller.signal, onSuppressed: () => {} }))
      ),
    );
  }
  return { looks, strays };
}

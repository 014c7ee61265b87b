import { checkCount } from "../../either/_message/mod.ts";
import {
  chain,
  DEFECT,
  type Exit,
  type Fiber,
  finallyDo,
  MAP,
  type Next,
  notNeeded,
  Step,
  SUCCESS,
  Task,
  unit,
  wait,
  withFiber,
} from "../_runtime/mod.ts";
import type { AnyIO, ConcurrencyOptions, EnvOf, FailureOf, SuccessOf } from "../mod.ts";
import { BATCH, inTurn, open, type Outlet, produce, type Producer, type Source } from "./_plan/mod.ts";
import type { Stream } from "./stream.ts";

/**
 * Runs `fn` for each element, one at a time unless `concurrency` says otherwise, and streams the values in the order of
 * the elements. It works at most `concurrency` elements ahead of its consumer. A failure comes in its turn, after the
 * values before it. When the stream stops, work that is under way is cancelled and waited for.
 *
 * @example
 * ```ts
 * import { Either, IO, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const slowly = (n: number) => pipe(IO.sleep(n), IO.map(() => n * 2));
 * const doubled = pipe(Stream.fromIterable([3, 1, 2]), Stream.mapIO(slowly, { concurrency: 2 }));
 * assertEquals(await Stream.collect(doubled), Either.right([6, 2, 4]));
 * ```
 */
export function mapIO<A, T extends AnyIO>(
  fn: (element: A) => T,
  options: ConcurrencyOptions = {},
): <E, R>(self: Stream<E, A, R>) => Stream<E | FailureOf<T>, SuccessOf<T>, R & EnvOf<T>> {
  const { concurrency = 1 } = options;
  checkCount("concurrency", concurrency, 1);
  return (self) =>
    produce((outlet) =>
      concurrency === 1 ? oneByOne(open(self), fn, outlet) : new Window(open(self), fn, outlet, concurrency)
    );
}

function oneByOne<A>(source: Source<A>, fn: (element: A) => AnyIO, outlet: Outlet<unknown>): Producer {
  // The element stays until its work succeeds, so that a retry takes it up again.
  let current: A[] | undefined;
  const store = (batch?: A[]) => (current = batch) ?? outlet.end();
  const finish = (value: unknown) => {
    current = undefined;
    outlet.push(value);
  };
  return {
    fill: () => current ? new Step(MAP, fn(current[0]!), finish) : new Step(MAP, source.pull(1), store),
    close: () => source.close(),
  };
}

/** An element whose value has not been handed out. It has no task after its failure was reported. */
interface Slot<A> {
  readonly element: A;
  task?: Task;
}

/** Keeps several elements in work. The source is pulled in the background too, so a slow one holds no value back. */
class Window<A> implements Producer {
  /** By the element's number. The oldest is `#head`. */
  readonly #slots = new Map<number, Slot<A>>();
  #head = 0;
  #failures = 0;
  #pulling: Task | undefined;
  #exhausted = false;
  #wake: (() => void) | undefined;

  constructor(
    private readonly source: Source<A>,
    private readonly fn: (element: A) => AnyIO,
    private readonly outlet: Outlet<unknown>,
    private readonly size: number,
  ) {}

  fill(): AnyIO {
    return withFiber((fiber) => {
      if (this.#pulling?.exit?.op === SUCCESS) this.#pulling = undefined;
      const head = this.#slots.get(this.#head);
      if (head?.task?.exit) return this.#handOut(head, head.task.exit);
      if (head && !head.task) this.#start(head, fiber);

      if (!head && this.#pulling?.exit) {
        const failed = this.#pulling.exit;
        this.#pulling = undefined;
        return failed;
      }
      if (!head && this.#exhausted) {
        this.outlet.end();
        return unit;
      }
      if (!this.#pulling && !this.#exhausted && this.#failures === 0 && this.#slots.size < this.size) this.#pull(fiber);
      return wait((resume) => {
        this.#wake = () => resume(unit);
        // A task may have ended while this fiber was paused.
        if (this.#slots.get(this.#head)?.task?.exit || this.#pulling?.exit?.op === SUCCESS) this.#wake();
        else if (this.#slots.size === 0 && this.#pulling?.exit) this.#wake();
        return () => {};
      });
    });
  }

  close(): AnyIO {
    const stop = withFiber((fiber) => {
      this.#exhausted = true;
      const tasks = [this.#pulling, ...[...this.#slots.values()].map(({ task }) => task)].filter((task) =>
        task !== undefined
      );
      const reason = fiber.cancellation?.data ?? notNeeded();
      for (const task of tasks) task.cancel(reason);
      // A failure past the point where the consumer stopped does not matter. A bug does.
      return inTurn(tasks, (task) =>
        chain(task.ended(), () => {
          if (task.exit!.op === DEFECT) fiber.suppress(task.exit!.data);
          return unit;
        }));
    });
    return finallyDo(stop, () => this.source.close());
  }

  #handOut(slot: Slot<A>, exit: Exit): Next {
    if (exit.op !== SUCCESS) {
      slot.task = undefined;
      this.#failures--;
      return exit;
    }
    this.#slots.delete(this.#head++);
    this.outlet.push(exit.data);
    return unit;
  }

  #pull(fiber: Fiber): void {
    const store = (batch?: A[]) => {
      if (!batch || this.#exhausted) return this.#exhausted = true;
      for (const element of batch) {
        const slot = { element };
        this.#slots.set(this.#head + this.#slots.size, slot);
        this.#start(slot, fiber);
      }
    };
    const pull = withFiber(() => this.source.pull(Math.min(BATCH, this.size - this.#slots.size)));
    this.#pulling = new Task(fiber, new Step(MAP, pull, store), () => this.#wake?.());
  }

  #start(slot: Slot<A>, fiber: Fiber): void {
    const { fn } = this;
    slot.task = new Task(fiber, withFiber(() => fn(slot.element)), (exit) => {
      if (exit.op !== SUCCESS) this.#failures++;
      this.#wake?.();
    });
  }
}

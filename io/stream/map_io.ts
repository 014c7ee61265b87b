import { Ring } from "../../_internal/mod.ts";
import { checkCount } from "../../either/_message/mod.ts";
import { type Exit, MAP, type Next, Step, SUCCESS, unit } from "../_runtime/mod.ts";
import type { AnyIO, ConcurrencyOptions, EnvOf, FailureOf, SuccessOf } from "../mod.ts";
import { BackgroundFibers } from "./_background.ts";
import { BATCH, open, type Outlet, produce, type Producer, type Source } from "./_plan/mod.ts";
import type { Stream } from "./stream.ts";

/** How much work runs at once, and in which order its values come. */
export interface MapIOOptions extends ConcurrencyOptions {
  /** Whether values come in the order of the elements, and not as they are ready. The default is `true`. */
  readonly ordered?: boolean | undefined;
}

/**
 * Runs `fn` for each element, one at a time unless `concurrency` says otherwise, and streams the values in the order of
 * the elements, or with `ordered: false` as they come, so that a slow one keeps no slot idle.
 *
 * It works at most `concurrency` elements ahead of its consumer. A failure comes in its order, after the values before
 * it. When the stream stops, work that is under way is cancelled and waited for.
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
  options: MapIOOptions = {},
): <E, R>(self: Stream<E, A, R>) => Stream<E | FailureOf<T>, SuccessOf<T>, R & EnvOf<T>> {
  const { concurrency = 1, ordered = true } = options;
  checkCount("concurrency", concurrency, 1);
  return (self) =>
    produce((outlet) =>
      concurrency === 1
        ? oneByOne(open(self), fn, outlet)
        : new ConcurrentMap(open(self), fn, outlet, concurrency, ordered)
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

/** An element whose value has not been handed out. */
interface Slot<A> {
  readonly element: A;
  exit: Exit | undefined;
}

/** Keeps several elements in work. The source is pulled in the background too, so a slow one holds no value back. */
class ConcurrentMap<A> implements Producer {
  readonly #background = new BackgroundFibers();
  /** The slots, in the order of handing out. Without `ordered`, one joins only when its work has ended. */
  readonly #slots = new Ring<Slot<A>>();
  #used = 0;
  #failures = 0;
  /** The slot whose failure was raised. If there is another pull, its work starts again. */
  #raised: Slot<A> | undefined;
  #pulling = false;
  #pullFailure: Exit | undefined;
  #exhausted = false;
  readonly #fill = this.#background.fill(() => this.#look());

  constructor(
    private readonly source: Source<A>,
    private readonly fn: (element: A) => AnyIO,
    private readonly outlet: Outlet<unknown>,
    private readonly size: number,
    private readonly ordered: boolean,
  ) {}

  fill(): AnyIO {
    return this.#fill;
  }

  close(): AnyIO {
    return this.#background.close(() => this.source.close());
  }

  #look(): Next | undefined {
    if (this.#raised) {
      this.#failures--;
      this.#start(this.#raised);
      this.#raised = undefined;
    }
    const head = this.#slots.first;
    if (head?.exit) return this.#handOut(head, head.exit);
    if (this.#used > 0 || !(this.#pullFailure || this.#exhausted)) return void this.#topUp();
    const failure = this.#pullFailure;
    this.#pullFailure = undefined;
    if (!failure) this.outlet.end();
    return failure ?? unit;
  }

  #handOut(slot: Slot<A>, exit: Exit): Next {
    if (exit.op !== SUCCESS) {
      if (!this.ordered) this.#slots.shift();
      this.#raised = slot;
      return exit;
    }
    this.#slots.shift();
    this.#used--;
    this.outlet.push(exit.data);
    // The slot is filled again now, and not only when the consumer comes back.
    this.#topUp();
    return unit;
  }

  #topUp(): void {
    if (this.#pulling || this.#pullFailure || this.#exhausted || this.#failures > 0 || this.#used >= this.size) return;
    this.#pulling = true;
    this.#background.start(() => this.source.pull(Math.min(BATCH, this.size - this.#used)), (exit) => {
      this.#pulling = false;
      if (exit.op !== SUCCESS) {
        this.#pullFailure = exit;
        return;
      }
      this.#exhausted = !exit.data;
      for (const element of exit.data as A[] ?? []) {
        const slot = { element, exit: undefined };
        this.#used++;
        if (this.ordered) this.#slots.push(slot);
        this.#start(slot);
      }
      this.#topUp();
    });
  }

  #start(slot: Slot<A>): void {
    const { fn } = this;
    slot.exit = undefined;
    this.#background.start(() => fn(slot.element), (exit) => {
      slot.exit = exit;
      if (exit.op !== SUCCESS) this.#failures++;
      if (!this.ordered) this.#slots.push(slot);
    });
  }
}

import { checkCount, checkDuration } from "../../either/_message/mod.ts";
import { now } from "../../function/_time/mod.ts";
import { chain, type Exit, type Next, SUCCESS, unit } from "../_runtime/mod.ts";
import type { AnyIO } from "../mod.ts";
import { BackgroundFibers } from "./_background.ts";
import { BATCH, open, type Outlet, produce, type Producer, type Source } from "./_plan/mod.ts";
import type { Stream } from "./stream.ts";

/** How long a batch may wait to be full. */
export interface BatchOptions {
  /** The milliseconds after its first element at which a batch goes out as it is. The default is no limit. */
  readonly within?: number | undefined;
}

/**
 * Gathers elements into arrays of `size`. One is shorter at the end, before a failure, and once its first element has
 * waited `within` milliseconds. None is empty.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const pairs = pipe(Stream.fromIterable([1, 2, 3]), Stream.batch(2, { within: 1_000 }), Stream.collect);
 * assertEquals(await pairs, Either.right([[1, 2], [3]]));
 * ```
 */
export function batch(size: number, options: BatchOptions = {}): <E, A, R>(self: Stream<E, A, R>) => Stream<E, A[], R> {
  const { within = Infinity } = options;
  checkCount("size", size, 1);
  checkDuration("within", within);
  return (self) => produce((outlet) => new Batcher(open(self), outlet, size, within));
}

/** The source is pulled in the background, since cancelling a pull when the time is up would cancel its work. */
class Batcher<A> implements Producer {
  readonly #background = new BackgroundFibers();
  #gathered: A[] = [];
  #due = Infinity;
  #pulling = false;
  /** Whether the consumer is waiting for the batch. Otherwise no further pull starts. */
  #wanted = false;
  #ended = false;
  #failure: Exit | undefined;

  constructor(
    private readonly source: Source<A>,
    private readonly outlet: Outlet<unknown>,
    private readonly size: number,
    private readonly within: number,
  ) {}

  fill(): AnyIO {
    return this.#background.fill(() => this.#look());
  }

  close(): AnyIO {
    return this.#background.close(() => this.source.close());
  }

  #look(): Next | number | undefined {
    const { length } = this.#gathered;
    const failure = this.#failure;
    const left = this.#due - now();
    this.#wanted = length < this.size && left > 0 && !this.#ended && !failure;
    if (this.#wanted) {
      if (!this.#pulling) this.#pull();
      return left === Infinity ? undefined : left;
    }
    if (length > 0) this.outlet.push(this.#gathered);
    this.#gathered = [];
    this.#due = Infinity;
    this.#failure = undefined;
    if (this.#ended) this.outlet.end();
    return failure ?? unit;
  }

  #pull(): void {
    const pull = (): AnyIO => chain(this.source.pull(Math.min(BATCH, this.size - this.#gathered.length)), store);
    const store = (elements?: A[]): AnyIO => {
      this.#ended = !elements;
      if (!elements) return unit;
      const isFirst = this.#gathered.length === 0;
      for (const element of elements) this.#gathered.push(element);
      if (isFirst && this.within !== Infinity) {
        this.#due = now() + this.within;
        this.#background.notify();
      }
      return this.#wanted && this.#gathered.length < this.size ? pull() : unit;
    };
    this.#pulling = true;
    this.#background.start(pull, (exit) => {
      this.#pulling = false;
      if (exit.op !== SUCCESS) this.#failure = exit;
    });
  }
}

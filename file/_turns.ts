// Lets work on one path take turns, in the order in which it started.
//
// Invariants:
// 1. Order is fixed when a turn is taken, but finding out which file a path leads to takes a while. So turns first
//    stand in one line of arrivals, and go from its head to the lines of their keys.
// 2. A turn joins all of its lines at once, so no two turns wait for each other.
// 3. A line exists only while it has a turn in it.

import { WaitList } from "../_internal/mod.ts";
import { startTimer } from "../function/_time/mod.ts";
import { pipe } from "../function/mod.ts";
import { done } from "../io/_kit/mod.ts";
import * as IO from "../io/mod.ts";
import { comparable } from "./_platform.ts";
import type { Naming } from "./_real_path.ts";

/** How long a path whose file system does not answer may hold up all others. It then queues by its spelling alone. */
const PATIENCE_MS = 5_000;

interface Turn {
  readonly keys: string[];
  /** Set once all of its keys are known. */
  reals?: string[];
  /** Takes it out of the arrivals, while it is among them. */
  arrival?: (() => void) | undefined;
  /** What takes it out of the line of each key. */
  readonly links: Map<string, () => void>;
  wake?: (() => void) | undefined;
}

export class Turns {
  readonly #arrivals = new WaitList<Turn>();
  readonly #lines = new Map<string, WaitList<Turn>>();
  #stopTimer: (() => void) | undefined;

  /** How many paths are remembered. */
  get size(): number {
    return this.#lines.size;
  }

  /** Runs `work` once all that started earlier on any of the paths has ended. It is given their real paths. */
  inTurn<E, A, R>(name: () => readonly Naming[], work: (reals: string[]) => IO.IO<E, A, R>): IO.IO<E, A, R> {
    return IO.bracket(
      IO.sync(() => this.#take(name())),
      ({ turn }) => pipe(this.#wait(turn), IO.flatMap(() => work(turn.reals!))),
      ({ turn, named }) => {
        this.#leave(turn);
        return turn.reals ? done : named;
      },
    ) as IO.IO<E, A, R>;
  }

  #take(namings: readonly Naming[]): { turn: Turn; named: Promise<void> } {
    const turn: Turn = { keys: namings.map(({ spelled }) => spelled), links: new Map() };
    turn.arrival = this.#arrivals.join(turn);
    const named = Promise.all(namings.map(({ real }) => real)).then((reals) => {
      turn.keys.push(...turn.reals = reals);
      if (turn.arrival && turn !== this.#arrivals.first) this.#stopTimer ??= startTimer(PATIENCE_MS, this.#admitAll);
      this.#admit();
      this.#offer(turn);
    });
    return { turn, named };
  }

  #wait(turn: Turn): IO.IO<never, undefined> {
    return IO.callback<never, undefined>((resume) => {
      turn.wake = () => resume(done);
      this.#offer(turn);
    });
  }

  #admit(evenUnnamed = false): void {
    const admitted: Turn[] = [];
    for (let turn; (turn = this.#arrivals.first) && (turn.reals || evenUnnamed);) {
      turn.arrival!();
      turn.arrival = undefined;
      for (const key of new Set(turn.keys.map((path) => comparable(path)))) {
        if (!this.#lines.has(key)) this.#lines.set(key, new WaitList());
        turn.links.set(key, this.#lines.get(key)!.join(turn));
      }
      admitted.push(turn);
    }
    if (admitted.length > 0 || !this.#arrivals.first) {
      this.#stopTimer?.();
      this.#stopTimer = this.#arrivals.first && startTimer(PATIENCE_MS, this.#admitAll);
    }
    for (const turn of admitted) this.#offer(turn);
  }

  readonly #admitAll = (): void => this.#admit(true);

  /** Wakes a turn that is at the head of all its lines. */
  #offer(turn: Turn): void {
    const { wake } = turn;
    if (!wake || turn.arrival || !turn.reals) return;
    for (const key of turn.links.keys()) if (this.#lines.get(key)!.first !== turn) return;
    turn.wake = undefined;
    wake();
  }

  #leave(turn: Turn): void {
    turn.wake = undefined;
    if (turn.arrival) {
      turn.arrival();
      turn.arrival = undefined;
      return this.#admit();
    }
    const next: Turn[] = [];
    for (const [key, leave] of turn.links) {
      const line = this.#lines.get(key)!;
      leave();
      if (line.first) next.push(line.first);
      else this.#lines.delete(key);
    }
    for (const turn of next) this.#offer(turn);
  }
}

/** The turns of all that changes what is at a path. */
export const writes: Turns = /* @__PURE__ */ new Turns();

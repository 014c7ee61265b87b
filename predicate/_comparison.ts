// Deep equality with a stack of its own. A pair that is met again is taken as equal: if it is not, its first meeting fails.

import { groupBy } from "../option/_shape/mod.ts";
import { contentOf } from "./_content.ts";
import { fingerprint } from "./_fingerprint.ts";
import { isSame } from "./_same.ts";

type Fields = Record<PropertyKey, unknown>;

// Remembering pairs is slow, so it is done in spells. One ends only after a run of new pairs, of which there are only so
// many, and so every cycle is caught in the end.
const PAIRS_BETWEEN_SPELLS = 1_000;
const NEW_PAIRS_IN_A_SPELL = 10;
/** Below this depth the stack of its own takes over from calls, which are faster. */
const MOST_CALLS_DEEP = 32;

export class Comparison {
  /** The pairs of objects that are still to be compared, flat. */
  readonly #todo: object[] = [];
  #met: Map<object, object | Set<object>> | undefined;
  #depth = 0;
  /** It counts down to a spell, and below 0 during one. */
  #untilSpell = PAIRS_BETWEEN_SPELLS;

  /** `outer` is the comparison for which this one tries out a match, and whose assumptions it shares. */
  constructor(private readonly outer?: Comparison) {}

  run(first: unknown, second: unknown): boolean {
    if (!this.#expect(first, second)) return false;
    for (const todo = this.#todo; todo.length > 0;) {
      const b = todo.pop()!;
      if (!this.#visit(todo.pop()!, b)) return false;
    }
    return true;
  }

  #visit(a: object, b: object): boolean {
    if (--this.#untilSpell < 0 || this.outer) {
      const wasMet = this.#meets(a, b);
      if (wasMet || this.#untilSpell < -NEW_PAIRS_IN_A_SPELL) this.#untilSpell = wasMet ? 0 : PAIRS_BETWEEN_SPELLS;
      if (wasMet) return true;
    }
    return this.#compare(a, b);
  }

  /** Compares now, or puts that off if the calls are deep. */
  #expect(a: unknown, b: unknown): boolean {
    if (a === b) return true;
    if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return isSame(a, b);
    if (this.#depth === MOST_CALLS_DEEP) return this.#todo.push(a, b) > 0;
    this.#depth++;
    const isEqual = this.#visit(a, b);
    this.#depth--;
    return isEqual;
  }

  /** Notes a pair, and tells whether it was met before. */
  #meets(a: object, b: object): boolean {
    if (this.#knows(a, b)) return true;
    const met = this.#met ??= new Map();
    const others = met.get(a);
    // Most objects meet just one other, which needs no Set.
    if (others instanceof Partners) others.add(b);
    else met.set(a, others ? new Partners([others, b]) : b);
    return false;
  }

  #knows(a: object, b: object): boolean {
    const others = this.#met?.get(a);
    return others === b || (others instanceof Partners && others.has(b)) || (!!this.outer && this.outer.#knows(a, b));
  }

  #compare(a: object, b: object): boolean {
    if (Array.isArray(a)) return Array.isArray(b) && a.constructor === b.constructor && this.#elements(a, b);
    const prototype = Object.getPrototypeOf(a) ?? Object.prototype;
    if (prototype !== (Object.getPrototypeOf(b) ?? Object.prototype)) return false;
    if (prototype === Object.prototype) return this.#fields(a as Fields, b as Fields);
    if (ArrayBuffer.isView(a) && !(a instanceof DataView)) {
      return this.#elements(a as Uint8Array, b as Uint8Array);
    }
    if (a instanceof Map || a instanceof Set) {
      return this.#members(a, b as typeof a) && this.#fields(a as never, b as never);
    }

    const content = contentOf(a);
    if (content === undefined) return false;
    return this.#elements(content.parts, contentOf(b)?.parts ?? [{}]) &&
      (!content.hasFields || this.#fields(a as Fields, b as Fields));
  }

  #elements(a: ArrayLike<unknown>, b: ArrayLike<unknown>): boolean {
    if (a.length !== b.length) return false;
    for (let index = a.length - 1; index >= 0; index--) if (!this.#expect(a[index], b[index])) return false;
    return true;
  }

  #fields(a: Fields, b: Fields): boolean {
    const others = Object.keys(b);
    let count = 0;
    // The engine reads the fields of a `for…in` faster than any others.
    for (const key in a) {
      if (!Object.prototype.hasOwnProperty.call(a, key)) continue;
      if ((key !== others[count++] && !isEnumerable(b, key)) || !this.#expect(a[key], b[key])) return false;
    }
    if (count !== others.length) return false;
    const symbols = symbolsOf(a);
    if (symbols.length !== symbolsOf(b).length) return false;
    return symbols.length === 0 || symbols.every((key) => isEnumerable(b, key) && this.#expect(a[key], b[key]));
  }

  #members(a: Map<unknown, unknown> | Set<unknown>, b: typeof a): boolean {
    if (a.size !== b.size) return false;
    const entries = (self: typeof a) => {
      const loose: unknown[] = [];
      for (const [key, value] of self.entries()) {
        if (typeof key === "object" && key) loose.push(self instanceof Map ? [key, value] : key);
      }
      return loose;
    };
    for (const [key, value] of a.entries()) {
      if (typeof key === "object" && key) continue;
      if (!b.has(key) || (b instanceof Map && !this.#expect(value, b.get(key)))) return false;
    }
    const [ours, theirs] = [entries(a), entries(b)];
    if (ours.length !== theirs.length) return false;
    if (ours.length > 0) this.#meets(a, b);

    // An object as a key has to be matched by its content. Only those with the same fingerprint can match.
    const groups = groupBy(theirs.reverse(), (entry) => fingerprint(entry));
    return ours.every((entry) => {
      const group = groups.get(fingerprint(entry)) ?? [];
      if (group.length === 1) return this.#expect(entry, group.pop());
      const index = group.findLastIndex((other) => new Comparison(this).run(entry, other));
      return index >= 0 && group.splice(index, 1).length > 0;
    });
  }
}

class Partners extends Set<object> {}

function symbolsOf(value: object): symbol[] {
  const symbols = Object.getOwnPropertySymbols(value);
  return symbols.length === 0 ? symbols : symbols.filter((key) => isEnumerable(value, key));
}

function isEnumerable(value: object, key: PropertyKey): boolean {
  return Object.prototype.propertyIsEnumerable.call(value, key);
}

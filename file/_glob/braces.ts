import { checkDepth, checkSize } from "./limits.ts";

const NUMBERS = /^([+-]?\d{1,18})\.\.([+-]?\d{1,18})(?:\.\.[+-]?(\d{1,18}))?$/;
const LETTERS = /^([a-zA-Z])\.\.([a-zA-Z])(?:\.\.[+-]?(\d{1,18}))?$/;

/** Spells out `{a,b}` and `{1..9}`. Sizes are checked before anything is built. Escapes stay as they are. */
export function expandBraces(pattern: string): string[] {
  checkSize(1, pattern.length);
  const groups = groupsIn(pattern);

  function expand(from: number, to: number, depth: number): string[] {
    checkDepth(depth);
    let patterns = [""];
    for (let index = from; index < to; index++) {
      const ends = groups.get(index);
      if (!ends) continue;
      patterns = product(product(patterns, [pattern.slice(from, index)]), choices(index, ends, depth + 1));
      index = ends.at(-1)!;
      from = index + 1;
    }
    return product(patterns, [pattern.slice(from, to)]);
  }

  function choices(open: number, ends: number[], depth: number): string[] {
    if (ends.length === 1) {
      const text = pattern.slice(open + 1, ends[0]);
      const counted = sequence(text);
      if (counted) return counted;
      const inner = expand(open + 1, ends[0]!, depth);
      const literal = inner.map((choice) => `{${choice}}`);
      // `*.{ts}` is what joining a list of one gives, so it is a choice too. `{}` and `[{]a[}]` are only text.
      return /^$|^[^[\]]*\]/.test(text) ? literal : [...inner, ...literal];
    }
    const all: string[] = [];
    let characters = 0;
    for (const [index, end] of ends.entries()) {
      const more = expand((ends[index - 1] ?? open) + 1, end, depth);
      checkSize(all.length + more.length, characters += lengthOf(more));
      all.push(...more);
    }
    return all;
  }

  return expand(0, pattern.length, 0);
}

/** For each `{` that is closed, the places of its commas and of its `}`. */
function groupsIn(pattern: string): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  const open: number[][] = [];
  for (const { 0: mark, index } of pattern.matchAll(/\\.|[{,}]/gs)) {
    if (mark === "{") open.push([index]);
    else if (mark === ",") open.at(-1)?.push(index);
    else if (mark === "}" && open.length > 0) {
      const [start, ...commas] = open.pop()!;
      groups.set(start!, [...commas, index]);
    }
  }
  return groups;
}

function lengthOf(texts: string[]): number {
  return texts.reduce((sum, text) => sum + text.length, 0);
}

function product(heads: string[], tails: string[]): string[] {
  checkSize(heads.length * tails.length, lengthOf(heads) * tails.length + lengthOf(tails) * heads.length);
  return heads.flatMap((head) => tails.map((tail) => head + tail));
}

function sequence(text: string): string[] | undefined {
  const [, first, last, step = "1"] = NUMBERS.exec(text) ?? LETTERS.exec(text) ?? [];
  if (first === undefined || last === undefined) return undefined;
  if (!/\d/.test(first)) {
    // Between Z and a lie characters that are special.
    return count(BigInt(first.charCodeAt(0)), BigInt(last.charCodeAt(0)), BigInt(step))
      .map((code) => String.fromCharCode(Number(code)).replace(/\W/, "\\$&"));
  }
  const width = /^-?0\d/.test(first) || /^-?0\d/.test(last) ? Math.max(first.length, last.length) : 0;
  return count(BigInt(first), BigInt(last), BigInt(step))
    .map((n) => n < 0n ? `-${`${-n}`.padStart(width - 1, "0")}` : `${n}`.padStart(width, "0"));
}

function count(first: bigint, last: bigint, size: bigint): bigint[] {
  const step = (size || 1n) * (last < first ? -1n : 1n);
  const length = Number((last - first) / step) + 1;
  checkSize(length, 0);
  return Array.from({ length }, (_, index) => first + BigInt(index) * step);
}

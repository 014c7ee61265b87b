// Matches one name without backtracking: it carries along the set of all places in the name that the pattern can have
// reached, and tries each group at most once from each place. So the time is polynomial, whatever the pattern.

import { type Group, type Part, STAR } from "./parse.ts";

/** 1 at each place between characters that has been reached. */
type Places = Uint8Array;

/** Makes the test of a name. */
export function matcherOf(parts: readonly Part[]): (name: string) => boolean {
  const isSpecial = (part: Part) => typeof part !== "string";
  const head = parts.slice(0, parts.findIndex(isSpecial));
  const tail = parts.slice(parts.findLastIndex(isSpecial) + 1);
  const [prefix, suffix] = [head.join(""), tail.join("")];
  const middle = parts.slice(head.length, parts.length - tail.length);
  const isStar = middle.length === 1 && middle[0] === STAR;
  return (name) =>
    name.length >= prefix.length + suffix.length && name.startsWith(prefix) && name.endsWith(suffix) &&
    (isStar || matches(middle, [...name.slice(prefix.length, name.length - suffix.length)]));
}

function matches(whole: readonly Part[], characters: readonly string[]): boolean {
  const size = characters.length + 1;
  const tried = new Map<Group, Places[]>();

  function endsOf(parts: readonly Part[], start: number): Places {
    let places: Places = new Uint8Array(size);
    places[start] = 1;
    for (const part of parts) {
      const first = places.indexOf(1);
      if (first < 0) break;
      if (part === STAR) places.fill(1, first);
      else if (typeof part === "string" || part instanceof RegExp) passCharacter(part, places, first);
      else places = passGroup(part, places, first);
    }
    return places;
  }

  function passCharacter(part: string | RegExp, places: Places, first: number): void {
    for (let at = size - 2; at >= first; at--) {
      const fits = places[at] && (typeof part === "string" ? part === characters[at] : part.test(characters[at]!));
      places[at + 1] = fits ? 1 : 0;
    }
    places[first] = 0;
  }

  function passGroup(group: Group, places: Places, first: number): Places {
    const repeats = group.kind === "*" || group.kind === "+";
    const after = group.kind === "*" || group.kind === "?" ? places.slice() : new Uint8Array(size);
    for (let at = first; at < size; at++) {
      if (places[at] || (repeats && after[at])) add(after, once(group, at), at);
    }
    return after;
  }

  function once(group: Group, start: number): Places {
    const known = tried.get(group) ?? [];
    tried.set(group, known);
    if (known[start]) return known[start];
    const ends = new Uint8Array(size);
    for (const choice of group.choices) add(ends, endsOf(choice, start), start);
    if (group.kind === "!") { for (let at = start; at < size; at++) ends[at]! ^= 1; }
    return known[start] = ends;
  }

  return endsOf(whole, 0)[size - 1] === 1;
}

function add(places: Places, more: Places, from: number): void {
  for (let at = from; at < places.length; at++) places[at]! |= more[at]!;
}

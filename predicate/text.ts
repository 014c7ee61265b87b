import type { Predicate } from "./predicate.ts";

/**
 * Is true for text that has `part` in it. Half of a character matches nothing but itself. The example in Go's pred has
 * the two the wrong way round.
 *
 * @example
 * ```ts
 * import { Predicate } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(["foobar", "fo"].filter(Predicate.contains("foo")), ["foobar"]);
 * ```
 */
export function contains(part: string): Predicate<string> {
  return (text) => {
    let at = text.indexOf(part);
    while (at >= 0 && (cutsCharacter(text, at) || cutsCharacter(text, at + part.length))) {
      at = text.indexOf(part, at + 1);
    }
    return at >= 0;
  };
}

/**
 * Is true for text that has one of the code points of `characters` in it.
 *
 * @example
 * ```ts
 * import { Predicate } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(["foo", "bar"].filter(Predicate.containsAny("abc")), ["bar"]);
 * ```
 */
export function containsAny(characters: string): Predicate<string> {
  const wanted = new Set(characters);
  return containsWhere((character) => wanted.has(character));
}

/**
 * Is true for text that has a code point which passes the test.
 *
 * @example
 * ```ts
 * import { Predicate } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(["a", "🌊"].filter(Predicate.containsWhere((character) => character.length === 2)), ["🌊"]);
 * ```
 */
export function containsWhere(predicate: Predicate<string>): Predicate<string> {
  return (text) => {
    for (const character of text) if (predicate(character)) return true;
    return false;
  };
}

/**
 * Is true for text that starts with `prefix`.
 *
 * @example
 * ```ts
 * import { Predicate } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(["foobar", "fuzbar"].filter(Predicate.startsWith("foo")), ["foobar"]);
 * ```
 */
export function startsWith(prefix: string): Predicate<string> {
  return (text) => text.startsWith(prefix) && !cutsCharacter(text, prefix.length);
}

/**
 * Is true for text that ends with `suffix`.
 *
 * @example
 * ```ts
 * import { Predicate } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(["foobar", "foobaz"].filter(Predicate.endsWith("bar")), ["foobar"]);
 * ```
 */
export function endsWith(suffix: string): Predicate<string> {
  return (text) => text.endsWith(suffix) && !cutsCharacter(text, text.length - suffix.length);
}

/**
 * Is true for the same text in any case, by Unicode's simple case folding: `ς` is `Σ`, but `ß` is not `SS`.
 *
 * @example
 * ```ts
 * import { Predicate } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(["FOO", "bar"].filter(Predicate.equalFold("foo")), ["FOO"]);
 * ```
 */
export function equalFold(want: string): Predicate<string> {
  const characters = [...want];
  return (text) => {
    let index = 0;
    for (const character of text) {
      const other = characters[index++];
      // Only a regular expression knows the folding. This one asks whether its two characters are the same.
      if (character !== other && (other === undefined || !/^(.)\0\1$/isu.test(`${character}\0${other}`))) return false;
    }
    return index === characters.length;
  };
}

function cutsCharacter(text: string, index: number): boolean {
  return text.codePointAt(index - 1)! > 0xffff;
}

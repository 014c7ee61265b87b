import { BadPattern } from "./limits.ts";

const CLASSES: Readonly<Record<string, string>> = {
  alnum: "\\p{Alphabetic}\\p{Nd}",
  alpha: "\\p{Alphabetic}",
  ascii: "\\0-\\x7f",
  blank: "\\t\\p{Zs}",
  cntrl: "\\p{Cc}",
  digit: "0-9",
  graph: "\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}",
  lower: "\\p{Lowercase}",
  print: "\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}\\p{Zs}",
  punct: "\\p{P}\\p{S}",
  space: "\\p{White_Space}",
  upper: "\\p{Uppercase}",
  word: "\\p{Alphabetic}\\p{Nd}_",
  xdigit: "0-9a-fA-F",
};

/** A class by its name, or a character with the end of its range. `[.a.]` and `[=a=]` are just `a`. */
const MEMBER = /\[:(\w+):\]|\[[.=]([^/])[.=]\]|\\?([^/])(?:-(?!\])\\?([^/]))?/uy;

/**
 * Reads the `[…]` that starts at `open`, as an expression for one character. If it is not closed within the name, there
 * is no `set`, and `end` is where the search stopped.
 */
export function readBracket(pattern: string, open: number): { readonly set?: RegExp; readonly end: number } {
  const negates = pattern[open + 1] === "!" || pattern[open + 1] === "^";
  const members: RegExpExecArray[] = [];
  let end = open + (negates ? 2 : 1);
  // A `]` that comes first is a member.
  while (pattern[end] !== "]" || members.length === 0) {
    MEMBER.lastIndex = end;
    const member = MEMBER.exec(pattern);
    if (!member) return { end };
    members.push(member);
    end = MEMBER.lastIndex;
  }
  return { set: new RegExp(`[${negates ? "^" : ""}${members.map(sourceOf).join("")}]`, "u"), end: end + 1 };
}

function sourceOf([, name, named, first = named, last = first]: RegExpExecArray): string {
  if (name !== undefined) {
    if (Object.hasOwn(CLASSES, name)) return CLASSES[name]!;
    throw new BadPattern(TypeError, `a class must be one of ${Object.keys(CLASSES).join(", ")}`);
  }
  const [low, high] = [first!.codePointAt(0)!, last!.codePointAt(0)!];
  if (low > high) throw new BadPattern(TypeError, "a range in [] runs backwards. For a [ itself, write [[]");
  return `\\u{${low.toString(16)}}-\\u{${high.toString(16)}}`;
}

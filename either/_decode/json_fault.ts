// Finds the first fault in text that `JSON.parse` refused. Engines word their errors differently, and often give no
// position. The scan keeps its own stack, so any depth of nesting is fine.

import { quote } from "../_message/mod.ts";

/** Where the text stops being JSON, and why. */
export interface JsonFault {
  readonly offset: number;
  readonly problem: string;
}

const SPACE = /[ \t\r\n]*/y;
const SCALAR = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
// deno-lint-ignore no-control-regex
const PLAIN_TEXT = /[^"\\\x00-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/** What people write where JSON wants something else. */
const USUAL_CAUSES: readonly (readonly [RegExp, string])[] = [
  [/^(\/[/*]|#)/, "JSON has no comments"],
  [/^```/, "remove the Markdown code fence around the JSON"],
  [/^(NaN|-?Infinity|undefined)/, "JSON has no NaN, Infinity or undefined. Write null"],
  [/^(True|False|None)/, "write true, false and null, in lower case"],
  [/^['‘’“”]/, 'JSON strings take straight double quotes (")'],
  [/^</, "this looks like HTML or XML"],
];

/** Finds the first fault. The text must be one that `JSON.parse` refused. */
export function findJsonFault(text: string): JsonFault {
  const closers: ("]" | "}")[] = [];
  let offset = 0;

  function take(pattern: RegExp): boolean {
    pattern.lastIndex = offset;
    if (!pattern.test(text)) return false;
    offset = pattern.lastIndex;
    return true;
  }

  function peek(): string | undefined {
    take(SPACE);
    return text[offset];
  }

  function expected(what: string): JsonFault {
    if (offset >= text.length) return { offset, problem: `the text ends where ${what} should be. It may be cut off` };
    const next = text.slice(offset, offset + 16);
    const usual = USUAL_CAUSES.find(([pattern]) => pattern.test(next));
    const [character = ""] = next;
    const code = `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`;
    return {
      offset,
      problem: usual?.[1] ?? `expected ${what}, found ${/[!-~]/.test(character) ? quote(character) : code}`,
    };
  }

  function string(): JsonFault | undefined {
    offset++;
    do take(PLAIN_TEXT); while (take(ESCAPE));
    if (offset >= text.length) return expected("a closing quote");
    if (text[offset] === "\\") return { offset, problem: "invalid escape in a string. Write a backslash as \\\\" };
    if (text[offset] !== '"') return { offset, problem: "a string holds a raw line break or control character" };
    offset++;
  }

  function key(): JsonFault | undefined {
    if (peek() !== '"') return expected("a name in double quotes");
    const fault = string();
    if (fault) return fault;
    if (peek() !== ":") return expected("a colon");
    offset++;
  }

  /** Reads down to the end of the first value that holds no other. */
  function value(): JsonFault | undefined {
    for (;;) {
      const fault = closers.at(-1) === "}" ? key() : undefined;
      if (fault) return fault;
      const first = peek();
      if (first === '"') return string();
      if (first !== "[" && first !== "{") return take(SCALAR) ? undefined : expected("a value");
      offset++;
      closers.push(first === "[" ? "]" : "}");
      if (peek() === closers.at(-1)) return undefined;
    }
  }

  if (peek() === undefined) return { offset: 0, problem: "it is empty" };
  for (;;) {
    const fault = value();
    if (fault) return fault;
    while (closers.length > 0 && peek() === closers.at(-1)) {
      closers.pop();
      offset++;
    }
    const next = peek();
    if (closers.length === 0) {
      const more = "a second value follows the first. If this is JSON Lines, parse each line on its own";
      return next === "{" || next === "[" ? { offset, problem: more } : expected("the end of the text");
    }
    if (next !== ",") return expected(`a comma or ${closers.at(-1)}`);
    const comma = offset++;
    if (peek() === closers.at(-1)) return { offset: comma, problem: "JSON allows no trailing comma" };
  }
}

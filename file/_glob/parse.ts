import { readBracket } from "./bracket.ts";
import { checkDepth } from "./limits.ts";

/** `*`: any text. */
export const STAR: unique symbol = /* @__PURE__ */ Symbol("*");

/** One of `?(…)`, `*(…)`, `+(…)`, `@(…)` and `!(…)`. */
export interface Group {
  readonly kind: string;
  readonly choices: Part[][];
}

/** A character as itself, a set of characters, any text, or a group. */
export type Part = string | RegExp | typeof STAR | Group;

/** The pattern for one name. */
export interface Segment {
  readonly source: string;
  readonly parts: Part[];
}

interface Token {
  readonly source: string;
  readonly part: Part;
  /** For a `(`, the index of its `)`. */
  close?: number;
}

const ANY = /[^]/u;

/** Splits a pattern with no braces at each `/`. What is not closed is plain text. */
export function segmentsOf(pattern: string): Segment[] {
  const tokens = tokensOf(pattern);

  /** Splits the tokens at `separator`. In a group, plain parentheses hide it. */
  function split(from: number, to: number, separator: string, depth: number): Segment[] {
    checkDepth(depth);
    const pieces: Segment[] = [];
    let parts: Part[] = [];
    for (let index = from, start = from, hiddenUntil = 0; index <= to; index++) {
      const token = tokens[index]!;
      const close = tokens[index + 1]?.close;
      if (index === to || (token.source === separator && index >= hiddenUntil)) {
        pieces.push({ source: tokens.slice(start, index).map(({ source }) => source).join(""), parts });
        parts = [];
        start = index + 1;
      } else if (close !== undefined && /^[?*+@!]$/.test(token.source)) {
        parts.push({ kind: token.source, choices: split(index + 2, close, "|", depth + 1).map(({ parts }) => parts) });
        index = close;
      } else {
        if (depth > 0) hiddenUntil = Math.max(hiddenUntil, token.close ?? 0);
        if (token.part !== STAR || parts.at(-1) !== STAR) parts.push(token.part);
      }
    }
    return pieces;
  }

  return split(0, tokens.length, "/", 0);
}

function tokensOf(pattern: string): Token[] {
  const tokens: Token[] = [];
  const open: Token[] = [];
  // A search for `]` that failed is not made again from each later `[`.
  let unclosedUntil = 0;

  function tokenAt(index: number): Token {
    if (pattern[index] === "[" && index >= unclosedUntil) {
      const { set, end } = readBracket(pattern, index);
      if (set) return { source: pattern.slice(index, end), part: set };
      unclosedUntil = end;
    }
    const escape = pattern[index] === "\\" && index + 1 < pattern.length ? "\\" : "";
    const character = String.fromCodePoint(pattern.codePointAt(index + escape.length)!);
    const source = escape + character;
    return { source, part: source === "*" ? STAR : source === "?" ? ANY : character };
  }

  for (let index = 0; index < pattern.length;) {
    const token = tokenAt(index);
    index += token.source.length;
    if (token.source === "(") open.push(token);
    else if (token.source === ")" && open.length > 0) open.pop()!.close = tokens.length;
    tokens.push(token.source === "\\/" ? { source: "/", part: "/" } : token);
  }
  return tokens;
}

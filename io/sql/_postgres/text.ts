// Turns a statement into PostgreSQL's form, and finds what the server would pass over or explain badly.

import { checkScript, checkValueCount, misplacedIn, type MisplacedValue, replaceLiterals } from "../_query/mod.ts";
import type { Parameter } from "./pg.ts";

/** The protocol counts them in 16 bits. */
const MOST_VALUES = 65_535;

const NUMBERED = /(?<![\w$\x80-\uffff])\$(\d+)/g;

export interface Translated {
  /** With `$1`, `$2` and so on. */
  readonly text: string;
  /** The text with its comments and the insides of its quotes blanked out, so of the same length. */
  readonly code: string;
  /** The first words of each statement, in upper case. */
  readonly heads: readonly string[];
  readonly placeholders: number;
  /** Whether a cursor can be declared for it. */
  readonly onlyReads: boolean;
  readonly misplaced: readonly MisplacedValue[];
  /** Why it cannot be run at all. */
  readonly flaw: string | undefined;
}

const translations = /* @__PURE__ */ new WeakMap<readonly string[], Translated>();

/** Cuts a text that did not come from a template at each `?`, unless it has no values, or has `$1` for them. */
export function piecesOf(text: string, values: number): string[] {
  const code = codeOf(text);
  if (values === 0 || code.search(NUMBERED) >= 0) return [text];
  let from = 0;
  return code.split("?").map(({ length }) => text.slice(from, (from += length + 1) - 1));
}

export function translate(pieces: readonly string[]): Translated {
  let translated = translations.get(pieces);
  if (!translated) translations.set(pieces, translated = analyse(pieces));
  return translated;
}

function analyse(pieces: readonly string[]): Translated {
  const text = withoutEmptyLists(pieces.reduce(joinAtPlaceholder));
  const code = codeOf(text);
  const numbers = Array.from(code.matchAll(NUMBERED), ([, digits]) => Number(digits));
  // The body of a function has statements of its own.
  const statements = code.replace(/\bBEGIN\s+ATOMIC\b(?:\s+|[^]*?;\s*)END\b/gi, "").split(";");
  const heads = statements.map((each) => each.trimStart().replace(/\s+/g, " ").slice(0, 40).toUpperCase()).filter(
    Boolean,
  );
  // Beside a template's own, a `$1` would silently stand for the same value.
  const placeholders = pieces.length > 1 ? numbers.length : numbers.reduce((a, b) => Math.max(a, b), 0);
  const writes = /\b(INTO|DELETE\s+FROM)\b|[()]\s*UPDATE\b/i.test(code);
  const onlyReads = /^(\(|(SELECT|VALUES|TABLE|WITH)\b)/.test(heads[0] ?? "") && !writes;
  return {
    text,
    code,
    heads,
    placeholders,
    onlyReads,
    misplaced: misplacedIn(code, "$"),
    flaw: flawOf(text, statements),
  };
}

function flawOf(text: string, statements: readonly string[]): string | undefined {
  if (text.includes("\0")) return "the text has a NUL in it";
  if (statements.some((each) => /^\s*COPY\b[^]*\b(STDIN|STDOUT)\b/i.test(each))) {
    return "COPY to or from the client is not supported. Use Sql.stream, or INSERT";
  }
}

/** A `$` may be part of a name, so it is kept apart from one. */
function joinAtPlaceholder(text: string, piece: string, index: number, pieces: readonly string[]): string {
  const before = /[\s(,]/.test(pieces[index - 1]!.at(-1) ?? "") ? "" : " ";
  return `${text}${before}$${index}${/^\w/.test(piece) ? " " : ""}${piece}`;
}

/** `IN ()` is a syntax error, while an empty array is not. */
function withoutEmptyLists(text: string): string {
  if (!/\(\s*\)/.test(text)) return text;
  let result = "";
  let from = 0;
  for (const { 0: found, 1: not, index } of codeOf(text).matchAll(/\b(NOT\s+)?IN\s*\(\s*\)/gi)) {
    result += text.slice(from, index) + (not ? " <> ALL('{}')" : " = ANY('{}')");
    from = index + found.length;
  }
  return result + text.slice(from);
}

function codeOf(text: string): string {
  return replaceLiterals(text, (literal) => (/^[-/]/.test(literal) ? " " : "'").repeat(literal.length));
}

/** Throws unless the statement can be run in this way. */
export function checkUse(translated: Translated, values: number, isQuery: boolean, inTransaction: boolean): void {
  const { heads, placeholders, flaw } = translated;
  if (flaw) throw new Error(flaw);
  if (heads.length === 0 && isQuery) throw new Error("the text is empty");
  if (heads.length > 1) checkScript(isQuery, values);
  if (values > MOST_VALUES) {
    throw new Error(
      `it has ${values} values, and PostgreSQL takes ${MOST_VALUES}. Send fewer at a time, or use Sql.json`,
    );
  }
  // With no values, a `$1` may be a parameter of a function that is being defined.
  if (values > 0) checkValueCount(placeholders, values);
  let isOpen = false;
  for (const head of heads) {
    if (begins(head) && inTransaction) {
      throw new Error("it would begin a transaction inside another. Use Sql.transaction");
    }
    if (ends(head) && inTransaction) throw new Error("it would end the transaction of Sql.transaction");
    if (begins(head) || ends(head)) isOpen = begins(head) || /\bAND CHAIN\b/.test(head);
  }
  if (isOpen) throw new Error("it would leave a transaction open. Use Sql.transaction");
}

export function begins(head: string): boolean {
  return /^(BEGIN|START)\b/.test(head);
}

function ends(head: string): boolean {
  return /^(COMMIT|END|ABORT|ROLLBACK(?!.*\bTO\b)|PREPARE TRANSACTION)\b/.test(head);
}

/** The text for these values. Without a type, bytes would be taken for the binary form of whatever the column has. */
export function textFor({ text, code }: Translated, values: readonly Parameter[]): string {
  if (!values.some((value) => value instanceof Uint8Array)) return text;
  return text.replace(
    NUMBERED,
    (found, digits, at) => code[at] === "$" && values[digits - 1] instanceof Uint8Array ? `${found}::bytea` : found,
  );
}

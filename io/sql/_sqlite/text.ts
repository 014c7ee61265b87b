// The little that is read from a statement's text.

const COMMENT = /--[^\n]*|\/\*[^]*?(?:\*\/|$)/.source;
const QUOTED = /(?:'[^']*(?:'|$))+|"[^"]*"|`[^`]*`|\[[^\]]*\]/.source;
const BLANK = /* @__PURE__ */ new RegExp(`^(?:[\\s;]|${COMMENT})*`);
const PLACEHOLDER = /* @__PURE__ */ new RegExp(`${COMMENT}|${QUOTED}|(\\?\\d*|(?<![\\w$])[:@$]\\w)`, "g");
const NOT_CODE = /* @__PURE__ */ new RegExp(`${COMMENT}|${QUOTED}`, "g");

/** The text from its first statement on. It is empty if there is none. */
export function skipBlank(text: string): string {
  return text.replace(BLANK, "");
}

/** How many values a statement takes, or `NaN` if it has named placeholders. */
export function countPlaceholders(text: string): number {
  let count = 0;
  for (const [, mark] of text.matchAll(PLACEHOLDER)) {
    if (mark) count = mark === "?" ? count + 1 : mark[0] === "?" ? Math.max(count, Number(mark.slice(1))) : NaN;
  }
  return count;
}

/** Replaces each comment, string and quoted name. */
export function replaceQuoted(text: string, replace: (found: string) => string): string {
  return text.replace(NOT_CODE, replace);
}

/** The text with a space in the place of each comment, string and quoted name. */
export function codeOf(text: string): string {
  return text.replace(NOT_CODE, " ");
}

/** One statement without its comments and its semicolon, so that it can stand inside another. */
export function withoutEnding(source: string): string {
  return source.replace(NOT_CODE, (found) => found[0] === "-" || found[0] === "/" ? " " : found).replace(/;\s*$/, "");
}

// Finds the strings, quoted names and comments of a statement, by PostgreSQL's rules.

const LETTER = "A-Za-z_\\x80-\\uffff";
const OPENING = `--|/\\*|["']|(?<![${LETTER}\\d$])(?:[Ee]'|\\$(?:[${LETTER}][${LETTER}\\d]*)?\\$)`;

/** Replaces each of them. One that is not closed runs to the end. */
export function replaceLiterals(text: string, replace: (literal: string) => string): string {
  const opening = new RegExp(OPENING, "g");
  let result = "";
  let from = 0;
  for (let found; (found = opening.exec(text));) {
    const end = endOf(text, found[0], opening.lastIndex);
    result += text.slice(from, found.index) + replace(text.slice(found.index, end));
    from = opening.lastIndex = end;
  }
  return result + text.slice(from);
}

function endOf(text: string, opening: string, from: number): number {
  if (opening[0] === "$") {
    const at = text.indexOf(opening, from);
    return at < 0 ? text.length : at + opening.length;
  }
  const marks = { "--": /[\n\r]/g, "/*": /\/\*|\*\//g, '"': /""?/g, "'": /''?/g }[opening] ?? /\\[^]|''?/g;
  marks.lastIndex = from;
  for (let depth = 1, found; (found = marks.exec(text));) {
    if (found[0] === "/*") depth++;
    else if (found[0] === "*/" ? --depth === 0 : found[0].length === 1) return marks.lastIndex;
  }
  return text.length;
}

// A bound value is a constant. So a column's name or a piece of SQL that is bound by mistake gives a wrong success.

import type { Value } from "../driver.ts";
import { refuseValue } from "./refusals.ts";

/** A placeholder that stands alone where a column, or a whole condition, belongs. */
export interface MisplacedValue {
  readonly index: number;
  readonly as: "column" | "condition";
}

const TOKEN = /[$?]\d*|[\w\x80-\uffff][\w$\x80-\uffff]*|\S/g;
/** The words that start a clause. */
const CLAUSE =
  /^(ORDER|GROUP|PARTITION|WHERE|HAVING|ON|SELECT|FROM|JOIN|SET|VALUES|LIMIT|OFFSET|FETCH|RETURNING|CASE)$/;
const AFTER_TERM = /^([,);]|ASC|DESC|NULLS|COLLATE|AND|OR|ORDER|GROUP|HAVING|WHERE|LIMIT|OFFSET|FETCH|FOR|RETURNING|)$/;
const BOOLEAN_TEXT = /^(t|f|true|false|y|n|yes|no|on|off|\d+)$/i;

/** Finds them in a text whose comments and quotes are blanked out. `mark` starts a placeholder. */
export function misplacedIn(code: string, mark: "?" | "$"): MisplacedValue[] {
  const tokens = code.toUpperCase().match(TOKEN) ?? [];
  const found: MisplacedValue[] = [];
  /** The clause at each depth of parentheses. */
  const clauses = [""];
  let count = 0;
  let isInBetween = false;
  let previous = "";
  tokens.forEach((token, at) => {
    const clause = clauses.at(-1)!;
    const startsCondition = /^(WHERE|HAVING|ON)$/.test(clause) && /^(WHERE|HAVING|ON|AND|OR|\()$/.test(previous);
    if (token === "(") clauses.push(startsCondition ? clause : "");
    else if (token === ")" && clauses.length > 1) clauses.pop();
    else if (CLAUSE.test(token)) clauses[clauses.length - 1] = token;
    else if (token[0] === mark) {
      const index = token.length > 1 ? Number(token.slice(1)) - 1 : count;
      count = Math.max(count, index + 1);
      const next = tokens[at + 1] ?? "";
      const isSortKey = clause === "ORDER" && (previous === "BY" || previous === ",");
      // Beside a column, a constant may be meant.
      const isOnlyGroup = previous === "BY" && next !== ",";
      const as = isSortKey || isOnlyGroup ? "column" : startsCondition ? "condition" : undefined;
      if (as && AFTER_TERM.test(next)) found.push({ index, as });
    }
    // The AND of a BETWEEN starts no condition.
    previous = token === "AND" && isInBetween ? "BETWEEN" : token;
    isInBetween = token === "BETWEEN" || (isInBetween && token !== "AND");
  });
  return found;
}

/** Throws for text where only SQL can have been meant. */
export function checkPlacement(misplaced: readonly MisplacedValue[], values: readonly Value[]): void {
  for (const { index, as } of misplaced) {
    const value = values[index];
    if (as === "column" && (typeof value === "string" || typeof value === "number")) {
      refuseValue(index, "a constant, by which nothing is sorted or grouped. For a column, use Sql.identifier");
    }
    if (as === "condition" && typeof value === "string" && !BOOLEAN_TEXT.test(value)) {
      refuseValue(index, "text in the place of a condition. To put queries together, use Sql.join");
    }
  }
}

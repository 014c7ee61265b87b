// A statement as a span, by OpenTelemetry's conventions for databases.

import { pipe } from "../../function/mod.ts";
import { activeSpan, clientSpan } from "../_kit/mod.ts";
import * as IO from "../mod.ts";
import { replaceLiterals } from "./_query/mod.ts";
import { replaceQuoted } from "./_sqlite/mod.ts";
import type { Connection, Query } from "./driver.ts";
import type { SqlError } from "./error.ts";

const LONGEST_TEXT = 4_096;

/** A quoted name, or else a number or a boolean. The digits of a name or a placeholder are no number. */
const NAME_OR_CONSTANT = /("[^"]*"|`[^`]*`)|(?<![\w$?\x80-\uffff])(?:\.?\d(?:e[+-]|[\w.])*|(?:true|false)\b)/gi;

/** Call it only while spans are recorded. */
export function inSpan<A, R>(
  db: Connection,
  { text }: Pick<Query, "text">,
  work: IO.IO<SqlError, A, R>,
): IO.IO<SqlError, A, R> {
  const system = db.system ?? "other_sql";
  const shown = withoutLiterals(text.slice(0, LONGEST_TEXT), system);
  const operation = /^[a-z]+\b/i.exec(shown)?.[0].toUpperCase();
  return pipe(
    work,
    IO.tapError((error) => error?.sqlState && activeSpan()?.setAttribute("db.response.status_code", error.sqlState)),
    clientSpan(operation ?? system, {
      "db.system.name": system,
      "db.operation.name": operation,
      "db.query.text": shown,
    }),
  );
}

/** The text with no comments, and a `?` for each literal, since data may be written into it. */
function withoutLiterals(text: string, system: string): string {
  const replace = system === "sqlite" ? replaceQuoted : replaceLiterals;
  return replace(text, (found) => /^[-/]/.test(found) ? " " : /^["`[]/.test(found) ? found : "?")
    .replace(NAME_OR_CONSTANT, (_, name?: string) => name ?? "?")
    .trim();
}

// A statement as a span, by OpenTelemetry's conventions for databases.

import { pipe } from "../../function/mod.ts";
import { activeSpan, clientSpan } from "../_kit/mod.ts";
import * as IO from "../mod.ts";
import { replaceLiterals } from "./_query/mod.ts";
import type { Connection, Query } from "./driver.ts";
import type { SqlError } from "./error.ts";

const LONGEST_TEXT = 4_096;

/** Call it only while spans are recorded. */
export function inSpan<A, R>(
  db: Connection,
  { text, values }: Pick<Query, "text" | "values">,
  work: IO.IO<SqlError, A, R>,
): IO.IO<SqlError, A, R> {
  const system = db.system ?? "other_sql";
  // A text with no bound values may have its data written into it.
  const shown = replaceLiterals(
    text.slice(0, LONGEST_TEXT),
    (literal) => /^[-/]/.test(literal) ? " " : literal[0] === '"' || values.length > 0 ? literal : "?",
  ).trim();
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

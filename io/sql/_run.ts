// One run of one statement: its span, its lock, and the check of its rows.

import type { DecodeError, Schema } from "../../either/mod.ts";
import { done, tracing, validate } from "../_kit/mod.ts";
import * as IO from "../mod.ts";
import { directOf, excerpt, Fragment, FROM_ROW, type Wanted } from "./_query/mod.ts";
import { connectionOf, type ScopedEnv, scopedEnv, scopeOf, type TransactionScope, withScopeLock } from "./_scope.ts";
import { inSpan } from "./_span.ts";
import type { Changes, Connection, Env, Query, Row, Statement } from "./driver.ts";
import type { SqlError } from "./error.ts";

/**
 * Runs a statement on the connection that is given, or else on that of the environment. `compiled` is the statement, if
 * it was prepared before.
 */
export function run<W extends Wanted>(
  source: Pick<Query, "text" | "values">,
  wanted: W,
  options?: { readonly schema: unknown },
  given?: Connection,
  compiled?: Statement,
): IO.IO<SqlError, W extends "changes" ? Changes : Row[], Env> {
  return IO.flatMap((env: ScopedEnv): IO.AnyIO => {
    const db = given ?? connectionOf(env);
    const scope = scopeOf(env, db);
    const { isFree, isSideBySide } = scope;
    const natural = options?.schema !== undefined;
    const traced = tracing();
    const outcome = !traced && isFree && directOf(db)?.run(source, wanted, natural, isSideBySide);
    if (outcome) return outcome;
    const work = ({ own }: TransactionScope) => runOn(own, source, wanted, natural, compiled);
    const turn = withScopeLock(work, db);
    return traced ? inSpan(db, source, turn) : turn;
  })(scopedEnv) as IO.IO<never, never>;
}

function runOn(
  db: Connection,
  source: Pick<Query, "text" | "values">,
  wanted: Wanted,
  natural: boolean,
  compiled: Statement | undefined,
): IO.IO<SqlError, Row[] | Changes> {
  const { text, values } = source;
  const first = wanted === "first";
  function use(statement: Statement): IO.IO<SqlError, Row[] | Changes> {
    if (wanted === "changes") return statement.execute(values);
    return first || natural ? statement.query(values, { first, natural }) : statement.query(values);
  }
  if (compiled) return use(compiled);
  return IO.bracket(db.prepare(text, source instanceof Fragment ? source : undefined), use, closeStatement);
}

export function closeStatement(statement: Statement): IO.IO<SqlError, void> {
  return statement.close?.() ?? done;
}

export function checkRow<A>(
  row: Row,
  index: number,
  text: string,
  schema: Schema<A> | undefined,
): IO.IO<DecodeError, A> {
  return validate(row, schema, () => ({ own: `Cannot query ${excerpt(text)}, row ${index + 1}` }), FROM_ROW);
}

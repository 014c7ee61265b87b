// SQLite's synchronous calls, with its sharp edges taken off. Everything here throws.

import { DatabaseSync, type StatementSync } from "./_deps.ts";
import { countPlaceholders, skipBlank } from "./_text.ts";
import { bindable, narrowed, rowOf } from "./_values.ts";
import type { Changes, Row, Value } from "./driver.ts";

const MOST_CACHED = 100;

/** The first statement of a text. */
export interface Compiled {
  readonly statement: StatementSync;
  readonly placeholders: number;
  readonly endsTransaction: boolean;
  /** The statements after it, which SQLite would silently leave out. */
  readonly rest: string;
}

export class Database {
  /** How many transactions are open, by our count. */
  depth = 0;
  readonly #db: DatabaseSync;
  readonly #cache = new Map<string, Compiled>();
  #closed = false;

  constructor(path: string, readOnly: boolean) {
    this.#db = new DatabaseSync(path, { readOnly });
  }

  /** Whether SQLite has a transaction open. After some errors it rolls back by itself. */
  get inTransaction(): boolean {
    return !this.#closed && this.#db.isTransaction;
  }

  compile(text: string): Compiled {
    if (this.#closed) throw Object.assign(new Error("the connection is closed"), { code: "ERR_INVALID_STATE" });
    const cached = this.#cache.get(text);
    if (cached) return cached;

    const source = skipBlank(text);
    // Deno crashes on reading the source of an empty statement.
    if (source === "" || source.includes("\0")) throw new Error("the text is empty, or has a NUL in it");
    const statement = this.#db.prepare(source);
    statement.setReadBigInts(true);
    (statement as StatementSync & { setReturnArrays(on: boolean): void }).setReturnArrays(true);
    const own = statement.sourceSQL;
    const compiled = {
      statement,
      placeholders: countPlaceholders(own),
      endsTransaction: /^(COMMIT|END|ROLLBACK(?![^]*\bTO\b))\b/i.test(own),
      rest: skipBlank(source.slice(own.length)),
    };
    // A pragma may act when it is compiled, and so must be compiled each time.
    if (compiled.rest === "" && !/^PRAGMA\b/i.test(own)) this.#cache.set(text, compiled);
    if (this.#cache.size > MOST_CACHED) this.#cache.delete(this.#cache.keys().next().value!);
    return compiled;
  }

  query(text: string, values: readonly Value[]): Row[] {
    const compiled = this.compile(text);
    if (compiled.rest !== "") throw new Error("a query is one statement, and this text has more");
    const bound = this.#bind(compiled, values);
    const { statement } = compiled;
    const before = namesOf(statement);
    // `iterate` would take an error for the end. If the schema has changed, `all` goes by the old columns for one run.
    const rows = statement.all(...bound) as unknown as unknown[][];
    const names = namesOf(statement);
    if (names.length > before.length && !/\bRETURNING\b/i.test(text)) return this.query(text, values);
    const known = names.slice(0, before.length);
    return rows.map((row) => rowOf(known, row));
  }

  /** Runs the first statement of a text. */
  execute(text: string, values: readonly Value[]): Changes & Pick<Compiled, "rest"> {
    const compiled = this.compile(text);
    const { statement, rest } = compiled;
    if (rest !== "" && values.length > 0) throw new Error("a text with values is one statement, and this one has more");
    const bound = this.#bind(compiled, values);
    const [before] = this.#counts();
    // `run` stops at the first row, and then hides a failure to commit.
    statement.all(...bound);
    const [total, changes, id] = this.#counts();
    // After a statement that writes no row, SQLite still reports the count of the last that did.
    return { changes: total === before ? 0 : Number(changes), lastInsertRowid: narrowed(id), rest };
  }

  /** Runs one of our own statements, which start and end transactions. */
  control(text: string): void {
    if (this.depth > 0) this.#checkOpen();
    this.compile(text).statement.all();
  }

  close(): void {
    if (!this.#closed) this.#db.close();
    this.#closed = true;
    this.#cache.clear();
  }

  #counts(): [total: bigint, changes: bigint, id: bigint] {
    return this.compile("SELECT total_changes(), changes(), last_insert_rowid()").statement.get() as never;
  }

  /** Otherwise a statement would be committed on its own. */
  #checkOpen(): void {
    if (!this.inTransaction) throw new Error("an earlier error has rolled its transaction back");
  }

  /** The last checks before a statement runs. */
  #bind({ placeholders, endsTransaction }: Compiled, values: readonly Value[]): Row[string][] {
    if (this.depth > 0) this.#checkOpen();
    if (this.depth > 0 && endsTransaction) throw new Error("it would end the transaction of Sql.transaction");
    if (Number.isNaN(placeholders)) throw new Error("it has a named placeholder. Use ?, or the sql tag");
    if (placeholders !== values.length) {
      throw new Error(
        `it takes ${placeholders} values, and was given ${values.length}. A value needs no quotes around it`,
      );
    }
    return Array.from(values, bindable);
  }
}

function namesOf(statement: StatementSync): string[] {
  const names = statement.columns().map(({ name }) => name);
  const twice = names.find((name, index) => names.indexOf(name) < index);
  if (twice !== undefined) throw new Error(`two columns are named ${twice}, so one would be lost. Rename it with AS`);
  return names;
}

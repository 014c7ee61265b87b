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
  /** Whether it can change rows. After any other, SQLite still reports the count of the last that could. */
  readonly writes: boolean;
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
    const own = statement.sourceSQL;
    const compiled = {
      statement,
      placeholders: countPlaceholders(own),
      writes: /^(INSERT|UPDATE|DELETE|REPLACE|WITH)\b/i.test(own),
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
    const names = compiled.statement.columns().map(({ name }) => name);
    const twice = names.find((name, index) => names.indexOf(name) < index);
    if (twice !== undefined) throw new Error(`two columns are named ${twice}, so one would be lost. Rename it with AS`);
    return compiled.statement.all(...bound).map(rowOf);
  }

  /** Runs the first statement of a text. */
  execute(text: string, values: readonly Value[]): Changes & Pick<Compiled, "rest"> {
    const compiled = this.compile(text);
    const { statement, writes, rest } = compiled;
    if (rest !== "" && values.length > 0) throw new Error("a text with values is one statement, and this one has more");
    const { changes, lastInsertRowid } = statement.run(...this.#bind(compiled, values));
    return { changes: writes ? Number(changes) : 0, lastInsertRowid: narrowed(lastInsertRowid), rest };
  }

  close(): void {
    if (!this.#closed) this.#db.close();
    this.#closed = true;
    this.#cache.clear();
  }

  /** The last checks before a statement runs. */
  #bind({ placeholders }: Compiled, values: readonly Value[]): Row[string][] {
    // Otherwise it would be committed on its own.
    if (this.depth > 0 && !this.inTransaction) throw new Error("an earlier error has rolled its transaction back");
    if (Number.isNaN(placeholders)) throw new Error("it has a named placeholder. Use ?, or the sql tag");
    if (placeholders !== values.length) {
      throw new Error(
        `it takes ${placeholders} values, and was given ${values.length}. A value needs no quotes around it`,
      );
    }
    return Array.from(values, bindable);
  }
}

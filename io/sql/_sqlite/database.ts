// SQLite's synchronous calls, with its sharp edges taken off. Everything here throws.

import { repeatedIn } from "../../../_internal/mod.ts";
import { checkNames, checkPlacement, checkScript, checkValueCount, narrowed, rowOf } from "../_query/mod.ts";
import type { Changes, Row, Value } from "../driver.ts";
import { DatabaseSync, fromFileUrl } from "./_deps.ts";
import { type Compiled, Compiler, namesOf, prepareExact } from "./compiler.ts";
import { closed } from "./failure.ts";
import { checkFollowed, checkSpelling, KEYS_OFF_TO_MIGRATE } from "./pragmas.ts";
import { RowReader } from "./reader.ts";
import { bind, type Bound } from "./values.ts";

const ANY_WAL = "SELECT 1 FROM pragma_database_list AS d, pragma_journal_mode(d.name) WHERE journal_mode = 'wal'";

export class Database {
  /** How many transactions are open, by our count. */
  depth = 0;
  readonly #db: DatabaseSync;
  readonly #compiler: Compiler;
  /** The open readers, and the statements that each cannot go on beside. */
  readonly #readers = new Map<RowReader, "none" | "writes" | "all">();
  #closed = false;
  #migrating = false;

  constructor(path: string | URL, readOnly: boolean) {
    this.#db = new DatabaseSync(path instanceof URL ? fromFileUrl(path) : path, { readOnly });
    this.#compiler = new Compiler(this.#db);
  }

  /** Whether SQLite has a transaction open. After some errors it rolls back by itself. */
  get inTransaction(): boolean {
    return !this.#closed && this.#db.isTransaction;
  }

  compile(text: string): Compiled {
    if (this.#closed) throw closed();
    return this.#compiler.compile(text);
  }

  /** Whether a text is known to be one statement that begins no transaction, and disturbs no reader. */
  isPlain(text: string): boolean {
    const kind = this.#compiler.kept(text)?.kind;
    return (kind === "select" || kind === "change") && !this.readerDisturbedBy(text);
  }

  readerDisturbedBy(text: string): RowReader | undefined {
    if (this.#readers.size === 0) return undefined;
    const onlyReads = this.#compiler.kept(text)?.kind === "select";
    for (const [reader, by] of this.#readers) {
      if (reader.isLive && (by === "all" || (by === "writes" && !onlyReads))) return reader;
    }
  }

  openReader(text: string, values: readonly Value[]): RowReader {
    const compiled = this.compile(text);
    // With a write-ahead log, a reader keeps its whole connection from seeing what others have committed since.
    const holdsBack = () => !this.inTransaction && this.query(ANY_WAL, []).length > 0;
    const by = !compiled.readsTables ? "none" : holdsBack() ? "all" : "writes";
    const reader = new RowReader(this.#db, compiled.source, this.#bind(compiled, values));
    this.#readers.set(reader, by);
    return reader;
  }

  closeReader(reader: RowReader): void {
    if (this.#readers.delete(reader)) reader.close();
  }

  /** Gives a function that undoes it. */
  forbidWrites(): () => void {
    const [before] = this.query("PRAGMA query_only", []);
    this.#db.exec("PRAGMA query_only = 1");
    return () => this.#closed || this.#db.exec(`PRAGMA query_only = ${before!.query_only}`);
  }

  query(text: string, values: readonly Value[], first = false): Row[] {
    const compiled = this.compile(text);
    if (compiled.rest !== "") checkScript(true, values.length);
    const bound = this.#bind(compiled, values);
    if (compiled.kind === "change" && !compiled.mayWiden) checkNames(compiled.names);
    const rows = compiled.kind === "change" && compiled.mayWiden
      ? this.#writeWidening(compiled, bound)
      : this.#read(compiled, bound, first && compiled.kind === "select");
    checkNames(compiled.names);
    return rows.map((row) => rowOf(compiled.names, row, narrowed));
  }

  /** Runs the first statement of a text. */
  execute(text: string, values: readonly Value[]): Changes & Pick<Compiled, "rest"> {
    const compiled = this.compile(text);
    const { statement, rest } = compiled;
    if (rest !== "") checkScript(false, values.length);
    const bound = this.#bind(compiled, values);
    // `run` stops at the first row, and then hides a failure to commit.
    if (compiled.kind === "change" && compiled.names.length === 0) {
      const { changes, lastInsertRowid } = statement.run(...bound);
      return { changes: Number(changes), lastInsertRowid: narrowed(lastInsertRowid), rest };
    }
    const [before] = this.#counts();
    this.#rows(compiled, bound, false);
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
    for (const reader of this.#readers.keys()) this.closeReader(reader);
    if (!this.#closed) this.#db.close();
    this.#closed = true;
    this.#compiler.forget();
  }

  /** If the schema has changed, `all` goes by the old number of columns for one run. */
  #read(compiled: Compiled, bound: Bound, first: boolean): unknown[][] {
    const rows = this.#rows(compiled, bound, first);
    return lacksColumns(rows, compiled) ? this.#read(compiled, bound, first) : rows;
  }

  /** A write can be run again only if it is taken back first. */
  #writeWidening(compiled: Compiled, bound: Bound): unknown[][] {
    const isOutermost = !this.inTransaction;
    this.control("SAVEPOINT penstock_returning");
    try {
      for (;;) {
        const rows = this.#rows(compiled, bound, false);
        if (!lacksColumns(rows, compiled) && repeatedIn(compiled.names) === undefined) return rows;
        this.control("ROLLBACK TO penstock_returning");
        checkNames(compiled.names);
      }
    } finally {
      try {
        if (this.inTransaction) this.control("RELEASE penstock_returning");
      } finally {
        if (isOutermost && this.inTransaction) this.control("ROLLBACK");
      }
    }
  }

  /** Runs a statement, and brings its names up to date. */
  #rows(compiled: Compiled, bound: Bound, first: boolean): unknown[][] {
    if (compiled.pragma) return this.#runPragma(compiled);
    const { statement } = compiled;
    const { activity } = this.#compiler;
    try {
      if (!first) return statement.all(...bound) as unknown as unknown[][];
      const row = statement.get(...bound) as unknown[] | undefined;
      return row ? [row] : [];
    } catch (thrown) {
      throw compiled.kind === "attach" ? this.#explainAttaching(thrown) : thrown;
    } finally {
      if (activity !== this.#compiler.activity) compiled.names = namesOf(statement);
    }
  }

  /** Most pragmas act when they are compiled. */
  #runPragma(compiled: Compiled): unknown[][] {
    const pragma = compiled.pragma!;
    checkSpelling(this.#db, pragma);
    const statement = prepareExact(this.#db, compiled.source);
    const rows = statement.all() as unknown as unknown[][];
    compiled.names = namesOf(statement);
    // It gives columns to statements that had none.
    if (pragma.name === "count_changes") this.#compiler.forget();
    const setsKeys = pragma.name === "foreign_keys" && pragma.value !== null;
    if (!this.inTransaction && setsKeys) this.#migrating = compiled.source === KEYS_OFF_TO_MIGRATE;
    if (this.inTransaction && !(setsKeys && this.#migrating)) checkFollowed(this.#db, pragma);
    return rows;
  }

  /** Where Deno forbids a second database, SQLite says that there are too many. */
  #explainAttaching(thrown: unknown): unknown {
    const { limits } = this.#db as { limits?: { attach: number } };
    if (limits?.attach !== 0) return thrown;
    return new Error("Deno allows VACUUM and ATTACH only with all permissions. Run with -A");
  }

  #counts(): [total: bigint, changes: bigint, id: bigint] {
    return this.compile("SELECT total_changes(), changes(), last_insert_rowid()").statement.get() as never;
  }

  /** Otherwise a statement would be committed on its own. */
  #checkOpen(): void {
    if (!this.inTransaction) throw new Error("an earlier error has rolled its transaction back");
  }

  /** The last checks before a statement runs. */
  #bind({ placeholders, misplaced, endsTransaction }: Compiled, values: readonly Value[]): Bound {
    if (this.depth > 0) this.#checkOpen();
    if (this.depth > 0 && endsTransaction) throw new Error("it would end the transaction of Sql.transaction");
    if (Number.isNaN(placeholders)) throw new Error("it has a named placeholder. Use ?, or the sql tag");
    checkValueCount(placeholders, values.length);
    checkPlacement(misplaced, values);
    return bind(values);
  }
}

function lacksColumns(rows: readonly unknown[][], { names }: Compiled): boolean {
  return rows.length > 0 && rows[0]!.length < names.length;
}

import type { IO } from "../mod.ts";
import type { SqlError } from "./error.ts";

/** What can be bound. A boolean is sent as 1 or 0, and a Date as its ISO text. */
export type Value = string | number | bigint | boolean | Date | Uint8Array | null;

/** A row, by the names of its columns. An integer is a bigint only if a number cannot hold it. */
export type Row = Record<string, string | number | bigint | Uint8Array | null>;

/** A statement or a part of one, with its values kept apart from its text. */
export interface Query {
  /** Keeps plain data, such as parsed JSON, from passing as a Query. */
  readonly "~query": true;
  /** The text, with a `?` for each value. */
  readonly text: string;
  /** The values. */
  readonly values: readonly Value[];
}

/** What a statement did. */
export interface Changes {
  /** How many rows it inserted, updated or deleted. */
  readonly changes: number;
  /** The id of the row that this connection inserted last. On PostgreSQL it is 0: use `RETURNING`. */
  readonly lastInsertRowid: number | bigint;
}

/** A way to reach a database. */
export interface Driver {
  /** Opens a new connection. */
  readonly open: () => IO<SqlError, Connection>;
}

/** An open database. Use it through the functions of this module, which keep its users apart. */
export interface Connection {
  /** Compiles a statement, with a `?` for each value. `source` is the Query that the text is from, if any. */
  readonly prepare: (text: string, source?: Query) => IO<SqlError, Statement>;
  /** Starts a transaction, or a nested one if one is open. */
  readonly begin: () => IO<SqlError, Transaction>;
  /** Closes it. */
  readonly close: () => IO<SqlError, void>;
  /** Works as `begin`, with options. Without it, a transaction that has any is a failure. */
  readonly beginWith?: ((options: TransactionOptions) => IO<SqlError, Transaction>) | undefined;
  /**
   * Gives a connection for one transaction alone, whose `close` takes back whatever is still open. With it, statements
   * outside a transaction take no lock, and run side by side. It is not cancelled, so leave any wait to `begin`.
   * A wrapper that keeps it must also wrap what it gives, to see the statements of transactions.
   */
  readonly reserve?: (() => IO<SqlError, Connection>) | undefined;
  /**
   * The kind of database, as OpenTelemetry names it, such as `"sqlite"` or `"postgresql"`. Without it, spans say
   * `other_sql`, and `migrate` asks the database.
   */
  readonly system?: string | undefined;
}

/** A compiled statement, as a driver gives it. */
export interface Statement {
  /** Runs it, and gives its rows. */
  readonly query: (values: readonly Value[], hints?: ReadHints) => IO<SqlError, Row[]>;
  /** Makes a cursor, which runs it at its first read. Without it, `stream` reads all rows at once. */
  readonly cursor?: ((values: readonly Value[], hints?: ReadHints) => Cursor) | undefined;
  /** Runs it for its effect. */
  readonly execute: (values: readonly Value[]) => IO<SqlError, Changes>;
  /** Frees it, if it needs that. */
  readonly close?: (() => IO<SqlError, void>) | undefined;
}

/** What will be done with the rows. A driver may ignore it. */
export interface ReadHints {
  /** Only the first is used. */
  readonly first?: boolean | undefined;
  /** They go to a schema, so they may hold what a Row cannot, such as booleans, Dates, parsed JSON and arrays. */
  readonly natural?: boolean | undefined;
}

/** The rows of a statement, as a driver gives them to `stream`. Other statements may run while it is open. */
export interface Cursor {
  /** Gives about `most` rows, or none at the end. Outside a transaction, only the first read waits for the lock. */
  readonly read: (most: number) => IO<SqlError, Row[]>;
  /** Frees it. It takes no lock. */
  readonly close: () => IO<SqlError, void>;
}

/** How to run a transaction. */
export interface TransactionOptions {
  /** Whether a write in it is a failure. The default is `false`. */
  readonly readOnly?: boolean | undefined;
  /** The least isolation that it needs. The default is the database's own. SQLite's is always serializable. */
  readonly isolation?: "read committed" | "repeatable read" | "serializable" | undefined;
}

/** An open transaction, as a driver gives it. */
export interface Transaction {
  /** Keeps its changes. If that fails, `rollback` is called. */
  readonly commit: () => IO<SqlError, void>;
  /** Takes its changes back. */
  readonly rollback: () => IO<SqlError, void>;
}

/** The environment that statements need. */
export interface Env {
  /** The connection. */
  readonly db: Connection;
}

/** What is used of a `Pool` of npm's `pg`. */
export interface PostgresPool {
  /** Checks a client out. */
  connect(): Promise<{
    query(config: { text: string }, values?: unknown[]): Promise<unknown>;
    release(destroy?: boolean): void;
    on(event: "error", listener: (error: Error) => void): unknown;
    off(event: "error", listener: (error: Error) => void): unknown;
  }>;
  /** Listens for the errors of idle clients, which would otherwise end the process. */
  on(event: "error", listener: (error: Error) => void): unknown;
}

import type { IO } from "../mod.ts";
import type { SqlError } from "./error.ts";

/** What can be bound. SQLite stores a boolean as 1 or 0, and a Date as its ISO text. */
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
  /** The id of the row that this connection inserted last. */
  readonly lastInsertRowid: number | bigint;
}

/** A way to reach a database. */
export interface Driver {
  /** Opens a new connection. */
  readonly open: () => IO<SqlError, Connection>;
}

/** An open database. Use it through the functions of this module, which see that its users take turns. */
export interface Connection {
  /** Compiles a statement, with a `?` for each value. */
  readonly prepare: (text: string) => IO<SqlError, Statement>;
  /** Starts a transaction, or a nested one if one is open. */
  readonly begin: () => IO<SqlError, Transaction>;
  /** Closes it. */
  readonly close: () => IO<SqlError, void>;
}

/** A compiled statement, as a driver gives it. */
export interface Statement {
  /** Runs it, and gives its rows. With the hint `first`, which it may ignore, only the first is used. */
  readonly query: (values: readonly Value[], hints?: { readonly first?: boolean }) => IO<SqlError, Row[]>;
  /** Runs it for its effect. */
  readonly execute: (values: readonly Value[]) => IO<SqlError, Changes>;
  /** Frees it, if it needs that. */
  readonly close?: (() => IO<SqlError, void>) | undefined;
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

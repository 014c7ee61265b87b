// SQLite reports success for a pragma that it does not know, and for some that a transaction keeps it from following.

import { DatabaseSync } from "./_deps.ts";

/** A pragma, as SQLite has parsed it. */
export interface Pragma {
  /** In lower case. */
  readonly name: string;
  readonly value: string | null;
  readonly schema: string | null;
}

/** After this, a migration may ask for foreign keys, as many do at their end: they are checked, and then turned on. */
export const KEYS_OFF_TO_MIGRATE = "PRAGMA foreign_keys = OFF /* to migrate */";

const HELD_BY_TRANSACTION = ["foreign_keys", "journal_mode", "page_size", "auto_vacuum", "encoding"];

/** Throws if SQLite has no such pragma. */
export function checkKnown(db: DatabaseSync, { name }: Pragma): void {
  if (!db.prepare("PRAGMA pragma_list").all().some((row) => row.name === name)) {
    throw new Error(`SQLite has no pragma ${name}, and would ignore it`);
  }
}

/** Throws if a pragma that has just run inside a transaction has not set what it asked for. */
export function checkFollowed(db: DatabaseSync, { name, value, schema }: Pragma): void {
  if (value === null || !HELD_BY_TRANSACTION.includes(name)) return;
  const setting = settingOf(db, schema === null ? name : `${literal(schema)}.${name}`);
  if (name === "journal_mode" ? setting === value.toLowerCase() : setting === meaningOf(name, value)) return;
  const wayOut = name === "foreign_keys"
    ? "To rebuild a table, use Sql.migrate, which turns foreign keys off and on again around its transaction"
    : "Run it outside Sql.transaction and Sql.migrate";
  throw new Error(`SQLite ignores PRAGMA ${name} inside a transaction. ${wayOut}`);
}

/** What a value such as `no` or `full` comes to, as an empty database shows. */
function meaningOf(name: string, value: string): unknown {
  const empty = new DatabaseSync(":memory:");
  try {
    empty.exec(`PRAGMA ${name} = ${literal(value)}`);
    return settingOf(empty, name);
  } finally {
    empty.close();
  }
}

function settingOf(db: DatabaseSync, name: string): unknown {
  return Object.values(db.prepare(`PRAGMA ${name}`).get()!)[0];
}

function literal(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

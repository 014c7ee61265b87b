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

const HELD_BY_TRANSACTION = ["foreign_keys", "journal_mode", "auto_vacuum"];

/** Throws for a misspelt `foreign_keys`, where rows are at stake. Other unknown pragmas may be meant for other builds. */
export function checkSpelling(db: DatabaseSync, { name, value }: Pragma): void {
  if (!value) return;
  const isMisspelt = name !== "foreign_keys" && /^foreign_?keys?(_checks)?$/.test(name);
  if (isMisspelt && settingOf(db, "foreign_keys") !== meaningOf("foreign_keys", value)) {
    throw new Error(`SQLite has no pragma ${name}, and would ignore it. Write foreign_keys`);
  }
}

/** Throws if a pragma that has just run inside a transaction has not set what it asked for. */
export function checkFollowed(db: DatabaseSync, { name, value, schema }: Pragma): void {
  if (value === null || !HELD_BY_TRANSACTION.includes(name)) return;
  const setting = settingOf(db, schema === null ? name : `${literal(schema)}.${name}`);
  // A database in memory keeps its journal there, whatever is asked.
  const fine = name === "journal_mode" ? [value.toLowerCase(), "memory"] : [meaningOf(name, value)];
  if (fine.includes(setting)) return;
  const advice = name === "foreign_keys"
    ? "To rebuild a table, use Sql.migrate, which turns foreign keys off and on again around its transaction"
    : "Run it outside Sql.transaction and Sql.migrate";
  throw new Error(`SQLite ignores PRAGMA ${name} inside a transaction. ${advice}`);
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

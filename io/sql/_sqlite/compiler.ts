// Compiles statements and keeps the recent ones. SQLite's authorizer, which it calls while it compiles, tells what a
// statement does however it is spelt, and that a kept one was compiled again because the schema had changed.

import { misplacedIn, type MisplacedValue } from "../_query/mod.ts";
import type { DatabaseSync, StatementSync } from "./_deps.ts";
import type { Pragma } from "./pragmas.ts";
import { codeOf, countPlaceholders, skipBlank } from "./text.ts";

const MOST_CACHED = 100;

// The authorizer's actions, and its answers.
const PRAGMA = 19;
const READ = 20;
const TRANSACTION = 22;
const ALLOW = 0;
const IGNORE = 2;

type Request = readonly [action: number, first: string | null, second: string | null, schema: string | null];
type Authorizable = { setAuthorizer(authorize: (...request: Request) => number): void };

/** The first statement of a text. */
export interface Compiled {
  readonly statement: StatementSync;
  /** Its own text. */
  readonly source: string;
  /** The statements after it, which SQLite would silently leave out. */
  readonly rest: string;
  /** `select` only reads, `change` inserts, updates or deletes, and `attach` needs a second database. */
  readonly kind: "select" | "change" | "attach" | "other";
  readonly placeholders: number;
  readonly misplaced: readonly MisplacedValue[];
  readonly endsTransaction: boolean;
  readonly readsTables: boolean;
  /** Whether it has a `*`, and so may get more columns when the schema changes. */
  readonly mayWiden: boolean;
  /** Set for a pragma, whose `statement` then does nothing. */
  readonly pragma: Pragma | undefined;
  /** The names of its columns, as of its last run. */
  names: readonly string[];
}

export class Compiler {
  /** It grows whenever SQLite compiles something. */
  activity = 0;
  readonly #db: DatabaseSync;
  readonly #cache = new Map<string, Compiled>();
  #listener: ((...request: Request) => number) | undefined;

  constructor(db: DatabaseSync) {
    this.#db = db;
    (db as unknown as Authorizable).setAuthorizer((...request) => {
      this.activity++;
      return this.#listener?.(...request) ?? ALLOW;
    });
  }

  /** A text of one statement that was compiled lately. */
  kept(text: string): Compiled | undefined {
    return this.#cache.get(text);
  }

  /** Compiles the first statement of a text, which has no effect yet. */
  compile(text: string): Compiled {
    const cached = this.#cache.get(text);
    if (cached) return cached;
    const compiled = this.#compile(skipBlank(text));
    if (compiled.rest === "") this.#cache.set(text, compiled);
    if (this.#cache.size > MOST_CACHED) this.#cache.delete(this.#cache.keys().next().value!);
    return compiled;
  }

  forget(): void {
    this.#cache.clear();
  }

  #compile(text: string): Compiled {
    // Deno crashes on reading the source of an empty statement.
    if (text === "" || text.includes("\0")) throw new Error("the text is empty, or has a NUL in it");
    const isPragma = /^PRAGMA\b/i.test(["EXPLAIN", "QUERY", "PLAN"].reduce(skipWord, text));
    let pragma: Pragma | undefined;
    let endsTransaction = false;
    let readsTables = false;
    let statement: StatementSync;
    this.#listener = (action, first, second, schema) => {
      if (action === READ) readsTables = true;
      if (action === TRANSACTION) endsTransaction = first !== "BEGIN";
      // A virtual table has pragmas of its own, which must run.
      if (action !== PRAGMA || !isPragma) return ALLOW;
      pragma = { name: first!.toLowerCase(), value: second, schema };
      return IGNORE;
    };
    try {
      statement = prepareExact(this.#db, text);
    } finally {
      this.#listener = undefined;
    }
    const source = statement.sourceSQL;
    const code = codeOf(source);
    return {
      statement,
      source,
      rest: skipBlank(text.slice(source.length)),
      kind: kindOf(code),
      placeholders: countPlaceholders(source),
      misplaced: misplacedIn(code, "?"),
      endsTransaction: endsTransaction && !/^EXPLAIN\b/i.test(code),
      readsTables,
      mayWiden: /(\b(SELECT|DISTINCT|ALL|RETURNING)|[,.])\s*\*/i.test(code),
      pragma,
      names: namesOf(statement),
    };
  }
}

/** A statement that gives each row as an array, and each integer as a bigint. A pragma may act at once. */
export function prepareExact(db: DatabaseSync, source: string): StatementSync {
  const statement = db.prepare(source);
  statement.setReadBigInts(true);
  (statement as StatementSync & { setReturnArrays(on: boolean): void }).setReturnArrays(true);
  return statement;
}

export function namesOf(statement: StatementSync): string[] {
  return statement.columns().map(({ name }) => name);
}

function skipWord(text: string, word: string): string {
  return text.slice(0, word.length).toUpperCase() === word ? skipBlank(text.slice(word.length)) : text;
}

function kindOf(code: string): Compiled["kind"] {
  if (/^(INSERT|REPLACE|UPDATE|DELETE)\b/i.test(code)) return "change";
  if (/^WITH\b/i.test(code) && /\b(INSERT|REPLACE\s+INTO|UPDATE|DELETE)\b/i.test(code)) return "change";
  if (/^(SELECT|VALUES|WITH)\b/i.test(code)) return "select";
  return /^(VACUUM|ATTACH)\b/i.test(code) ? "attach" : "other";
}

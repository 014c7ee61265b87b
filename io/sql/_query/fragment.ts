import type { Query, Value } from "../driver.ts";

/** A Query. Only an instance counts as one, so a user's `{ text, values }` is never taken for SQL. */
export class Fragment implements Query {
  declare readonly "~query": true;
  readonly #pieces: readonly string[];

  constructor(readonly text: string, readonly values: readonly Value[], pieces: readonly string[]) {
    this.#pieces = pieces;
  }

  /** The text for PostgreSQL, cut at each value. There a `?` may be an operator, so `text` does not do. */
  get pieces(): readonly string[] {
    return this.#pieces;
  }
}

/** Throws unless the value is a Query. */
export function checkQuery(query: Query): void {
  if (!(query instanceof Fragment)) {
    throw new TypeError("A query must be made with the sql tag, so that its values are bound. See also Sql.raw");
  }
}

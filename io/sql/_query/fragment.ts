import type { Query, Value } from "../driver.ts";

/** A Query. Only an instance counts as one, so a user's `{ text, values }` is never taken for SQL. */
export class Fragment implements Query {
  declare readonly "~query": true;
  constructor(readonly text: string, readonly values: readonly Value[]) {}
}

/** Throws unless the value is a Query. */
export function checkQuery(query: Query): void {
  if (!(query instanceof Fragment)) {
    throw new TypeError("A query must be made with the sql tag, so that its values are bound. See also Sql.raw");
  }
}

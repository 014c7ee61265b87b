import type { IO } from "../../mod.ts";
import type { Changes, Connection, Row, Value } from "../driver.ts";
import type { SqlError } from "../error.ts";

/** What is wanted of a statement. */
export type Wanted = "all" | "first" | "changes";

/** Runs a statement at once, and gives its outcome. If it would have to wait, it does nothing and gives `undefined`. */
export type Shortcut = (
  text: string,
  values: readonly Value[],
  wanted: Wanted,
) => IO<SqlError, Row[] | Changes> | undefined;

/** By the `prepare` that each stands in for, so a Connection that wraps that function still sees every statement. */
export const shortcuts: WeakMap<Connection["prepare"], Shortcut> = /* @__PURE__ */ new WeakMap();

import { quote } from "../../../either/_message/mod.ts";
import { type Either, right } from "../../../either/mod.ts";
import type { KubeError } from "../error.ts";
import { type Action, refused } from "./action.ts";

/** The names of the options in a {@link Selection}. */
export const SELECTION = ["namespace", "labelSelector", "fieldSelector"];

/** The selectors as a query has them. One that selects everything because it is empty is left out. */
export function selectorsOf(action: Action, selection: Selection): Either<KubeError, Record<string, string>> {
  const query: Record<string, string> = {};
  for (const option of ["labelSelector", "fieldSelector"] as const) {
    const given = selection[option] ?? "";
    const terms = typeof given === "string" ? [given] : [];
    for (const [key, value] of typeof given === "string" ? [] : Object.entries(given)) {
      // Leaving such a term out, or pasting it in, would select other objects than were meant.
      const isSafe = typeof value === "string" && /^[\w./-]+$/.test(key) &&
        (option === "fieldSelector" || /^[\w.-]*$/.test(value));
      if (!isSafe) return refused(action, `in the ${option}, ${quote(key)} has no value, or is not a valid term`);
      terms.push(`${key}=${value.replace(/[\\,=]/g, "\\$&")}`);
    }
    // The server takes "," and "=" as no field selector at all.
    if (/[^\s,=!]/.test(terms.join(""))) query[option] = terms.join(",");
  }
  return right(query);
}

/** Which objects of a kind are meant. */
export interface Selection {
  /** For a list, the default is all namespaces. */
  readonly namespace?: string | undefined;
  /** As kubectl takes it, such as `"app in (a, b), !old"`, or the labels that must be equal. For a user's text, use the latter. */
  readonly labelSelector?: string | Readonly<Record<string, string>> | undefined;
  /** As kubectl takes it, such as `"metadata.name!=a"`, or the fields that must be equal. */
  readonly fieldSelector?: string | Readonly<Record<string, string>> | undefined;
}

import { quote } from "../../../either/_message/mod.ts";

/** The start of a statement, quoted for a message. */
export function excerpt(text: string): string {
  return quote(text.trimStart().slice(0, 1_000).replace(/\s+/g, " ").trimEnd(), 100);
}

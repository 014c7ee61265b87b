import { oneLine } from "../../../either/_message/mod.ts";
import { checkHandler } from "./action.ts";

/** How many warnings are remembered as printed. */
const REMEMBERED = 1_000;

/** The texts of a response's `Warning` headers. The API server's have the code 299. */
export function warningsIn(headers: Headers): string[] {
  const all = headers.get("warning")?.matchAll(/(?:^|,)\s*(\d{3}) \S+ "([^"\\]*(?:\\.[^"\\]*)*)"/g) ?? [];
  return [...all].filter(([, code, text]) => code === "299" && text).map(([, , text]) =>
    // A header's bytes arrive as Latin-1, and these are UTF-8.
    new TextDecoder().decode(Uint8Array.from(text!.replace(/\\(.)/g, "$1"), (byte) => byte.charCodeAt(0)))
  );
}

/** The handler that was given, or one that prints each warning once. */
export function warningHandler(given: ((text: string) => void) | undefined): (text: string) => void {
  checkHandler("onWarning", given);
  const printed = new Set<string>();
  return given ?? ((text) => {
    if (printed.has(text)) return;
    if (printed.add(text).size > REMEMBERED) printed.delete(printed.values().next().value!);
    console.warn("%s", `Warning from the cluster: ${oneLine(text)}`);
  });
}

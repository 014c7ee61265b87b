import { groupValues } from "./values.ts";

/** A query or a URL-encoded form. */
export interface Form {
  /** A repeated name has an array. */
  readonly fields: Record<string, string | string[]>;
  /** The names of the fields whose escapes spell no text. U+FFFD stands for those. */
  readonly damaged: ReadonlySet<string>;
}

const ESCAPES = /(?:%[\da-f]{2})+/gi;

/**
 * Reads a form as the URL standard does, where a `%` that starts no escape stands for itself. A field whose escapes are
 * not UTF-8 is read in `charset`.
 */
export function parseForm(text: string, charset?: string): Form {
  const damaged = new Set<string>();
  let pairs: Iterable<[string, string]> = new URLSearchParams(text);
  if (text.includes("%") && !spellsUtf8(text)) {
    const written = text.replace(/^\?/, "").split("&").filter((pair) => pair !== "");
    pairs = [...pairs].map((pair, index) => {
      if (spellsUtf8(written[index]!)) return pair;
      const legacy = charset === undefined ? undefined : legacyPair(written[index]!, charset);
      if (!legacy) damaged.add(pair[0]);
      return legacy ?? pair;
    });
  }
  const groups = [...groupValues(pairs as URLSearchParams)];
  const fields = Object.fromEntries(groups.map(([name, group]) => [name, group.length > 1 ? group : group[0]!]));
  return { fields, damaged };
}

function spellsUtf8(text: string): boolean {
  try {
    decodeURIComponent(text.match(ESCAPES)?.join(" ") ?? "");
    return true;
  } catch {
    return false;
  }
}

/** The bytes of ASCII text in which any byte may be a percent escape. */
export function percentDecode(text: string): Uint8Array {
  return Uint8Array.from(
    text.match(/%[\da-f]{2}|./gis) ?? [],
    (part) => part.length === 1 ? part.charCodeAt(0) : parseInt(part.slice(1), 16),
  );
}

function legacyPair(pair: string, charset: string): [string, string] | undefined {
  const decoder = new TextDecoder(charset, { fatal: true });
  // The second byte of a character may be a letter, which is not escaped.
  const decode = (text: string) =>
    text.replaceAll("+", " ").replace(/[ -~]+/g, (run) => decoder.decode(percentDecode(run)));
  const [name = "", ...value] = pair.split("=");
  try {
    return [decode(name), decode(value.join("="))];
  } catch {
    return undefined;
  }
}

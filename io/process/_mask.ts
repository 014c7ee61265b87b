// Programs echo their arguments when they complain, and an argument may be a secret.

import type { Spec } from "./_spec.ts";

/** A value shorter than this is hidden only where it stands alone, or `1` and `a` would riddle the text. */
const SHORT = 4;
const IN_WORD = /[\p{L}\p{N}]/u;

/** The secret part of `--name=value`, of a URL with a password, of `user:password` and of a header's credentials. */
const PARTS = [/^[\w.-]+=(.+)$/, /:\/\/[^/:@\s]*:([^/\s]+)@/, /^[\w.@-]+: ?([^/\s]\S*)$/, /\b(?:Bearer|Basic) (\S+)$/i];

/** Puts `…` wherever `text` has a value of the command. `isCut` says that it has lost its start, maybe within one. */
export function mask(text: string, { values, env = {}, input }: Spec, isCut: boolean): string {
  if (text === "") return text;
  const secrets = new Set([...values, ...Object.values(env)].flatMap(formsOf));
  if (typeof input === "string") secrets.add(input.trim());
  secrets.delete("");

  // All are found before any is replaced, since they may overlap.
  const hidden = new Uint8Array(text.length);
  const firstLine = text.search(/\n|$/);
  const mayHave = sieveOf(text);
  for (const secret of secrets) {
    if (isCut) hidden.fill(1, 0, Math.min(firstLine, secret.length));
    if (!mayHave(secret)) continue;
    for (let at = text.indexOf(secret), end = 0; at >= 0; at = text.indexOf(secret, at + 1)) {
      const after = at + secret.length;
      if (secret.length < SHORT && IN_WORD.test((text[at - 1] ?? "") + (text[after] ?? ""))) continue;
      hidden.fill(1, Math.max(at, end), end = after);
    }
  }
  let masked = "";
  for (let at = 0; at < text.length; at++) masked += !hidden[at] ? text[at] : hidden[at - 1] ? "" : "…";
  return masked;
}

/** Rules out most of what is not in `text`. To search it for each of thousands of file names would block for seconds. */
function sieveOf(text: string): (secret: string) => boolean {
  const runs = new Set<string>();
  for (let at = 0; at + SHORT <= text.length; at++) runs.add(text.slice(at, at + SHORT));
  return (secret) => {
    for (let at = 0; at + SHORT <= secret.length; at++) if (!runs.has(secret.slice(at, at + SHORT))) return false;
    return true;
  };
}

/** The ways in which a program is likely to print a value: whole, in part, by the line, and escaped. */
function formsOf(value: string): string[] {
  const parts = PARTS.flatMap((part) => part.exec(value)?.[1] ?? []);
  // Programs escape a tab or an é each in their own way, but print what lies between those as it is.
  const between = value.split(/[^ -~]+/).filter((piece) => piece.length >= SHORT);
  const pieces = [value, ...value.split(/[\r\n]+/), ...parts, ...between];
  return [...new Set(pieces)].flatMap((piece) => [
    piece.trim(),
    JSON.stringify(piece).slice(1, -1).trim(),
    encodeURIComponent(piece),
    piece.replaceAll("'", "'\\''").trim(),
  ]);
}

// Programs echo their arguments when they complain, and an argument may be a secret.

import { hideSecrets } from "../../_internal/mod.ts";
import type { Spec } from "./_spec.ts";

/** The length of the shortest piece of a value that is looked for by itself. */
const SHORT = 4;

/** A value such as `main`, `true` or `1`, which is too common in any text to be hidden, unless its name asks for that. */
const PLAIN = /^([a-z]{1,5}|.{1,3})$/i;
const SECRET_NAME = /^[\w-]*(pass|pwd|pin|secret|token|key|auth)[\w-]*$/i;

/** The secret part of `--name=value`, of a URL with a password, of `user:password` and of a header's credentials. */
const PARTS = [/^[\w.-]+=(.+)$/, /:\/\/[^/:@\s]*:([^/\s]+)@/, /^[\w.@-]+: ?([^/\s]\S*)$/, /\b(?:Bearer|Basic) (\S+)$/i];

/** Puts `…` wherever `text` has a value of the command. `isCut` says that it has lost its start, maybe within one. */
export function mask(text: string, { args, values, env = {}, input }: Spec, isCut: boolean): string {
  if (text === "") return text;
  const labelled = [
    ...args.filter((_, index) => SECRET_NAME.test(args[index - 1] ?? "")),
    ...Object.keys(env).filter((name) => SECRET_NAME.test(name)).map((name) => env[name]!),
  ];
  const given = [...values, ...Object.values(env)].filter((value) => !PLAIN.test(value) || labelled.includes(value));
  const secrets = new Set(given.flatMap(formsOf));
  if (typeof input === "string") secrets.add(input.trim());
  secrets.delete("");

  const candidates = [...secrets].filter(sieveOf(text));
  if (!isCut || secrets.size === 0) return hideSecrets(text, candidates);
  const longest = [...secrets].reduce((most, secret) => Math.max(most, secret.length), 0);
  const start = text.slice(0, Math.min(text.search(/\n|$/), longest));
  return hideSecrets(text, [...candidates, start]);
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
  const [, name = "", setting = ""] = /^([\w.-]+)=(.*)$/.exec(value) ?? [];
  const isPlainSetting = PLAIN.test(setting) && !SECRET_NAME.test(name);
  const parts = isPlainSetting ? [] : PARTS.flatMap((part) => part.exec(value)?.[1] ?? []);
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

// Where `globToRegExp` differs from a shell.

import { quote } from "../either/_message/mod.ts";
import { globToRegExp } from "./_deps.ts";

const GROUP = /^(.*?)\{((?:[^{}]|\{[^{}]*\})*(?:\/|\*\*)(?:[^{}]|\{[^{}]*\})*)\}(.*)$/s;

/** Spells out each `{a,b}` that has a `/` or a `**` in it, since `globToRegExp` looks for groups within one name. */
export function alternatives(pattern: string): string[] {
  const [, before, group, after] = GROUP.exec(pattern) ?? [];
  return group?.split(/,(?![^{}]*\})/).flatMap((choice) => alternatives(before + choice + after)) ?? [pattern];
}

/** The expression for a pattern, in which `[^a]` negates, and `?` is a whole character. */
export function matcher(pattern: string): RegExp {
  try {
    const { source } = globToRegExp(pattern.replace(/(?<!\\)\[\^/g, "[!"));
    // With the `u` flag, only what is special may be escaped.
    return new RegExp(
      source.replace(/\\([^])/g, (escape, character) => /[\w$()*+./?[\\\]^{|}-]/.test(character) ? escape : character),
      "u",
    );
  } catch (cause) {
    throw new TypeError(`${quote(pattern)} is not a valid pattern`, { cause });
  }
}

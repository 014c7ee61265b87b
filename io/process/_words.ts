// From a template to a program and its arguments.

import { checkTemplate, quote } from "../../either/_message/mod.ts";

export interface Words {
  readonly program: string;
  readonly args: readonly string[];
  /** The own text after the program, with `…` for each value. */
  readonly rest: string;
  /** The values that were put into the arguments. */
  readonly values: readonly string[];
}

/** What a shell would act on, at the start of a text, and what to do instead. */
const SHELL_SYNTAX: readonly (readonly [RegExp, string])[] = [
  [/^(&&|\|\||;)/, "Run the commands one after the other, in IO.gen"],
  [/^\|/, "Give the first command's Process.readStream() to the second's Process.input()"],
  [/^>/, "Write Process.readStream() into File.sink(), or take both outputs with Process.readFull()"],
  [/^</, "Give File.readChunks() to Process.input()"],
  [/^&(?=\s|$)/, "Use IO.fork or IO.alongside"],
  [/^(\$\(|`)/, "Read the inner command with Process.readText(), and put its text in as a value"],
  [/^\$(\w+|[{?$@*#!])/, "Put the value in with ${…}, or set a variable for the program with Process.env()"],
];

/** Splits a template's own text at spaces outside quotes. A value is never split, nor looked into. */
export function splitWords(strings: TemplateStringsArray, given: readonly unknown[]): Words {
  checkTemplate("cmd", "command", strings);
  const words: string[] = [];
  const values: string[] = [];
  let word: string | undefined;
  let openQuote: string | undefined;
  let rest = "";

  function addValue(value: unknown, index: number): void {
    const text = textOf(value, `Cannot make the command: its value number ${index + 1}`);
    if (words.length > 0) values.push(text);
    word = (word ?? "") + text;
  }
  function endWord(): void {
    if (word !== undefined) words.push(word);
    word = undefined;
  }

  for (const [index, own] of strings.entries()) {
    textOf(own, "Cannot make the command: its text");
    if (own !== strings.raw[index]) refuseLostBackslash(strings.raw[index]!);
    for (let at = 0; at < own.length; at++) {
      const character = own[at]!;
      if (openQuote ? character === openQuote : character === "'" || character === '"') {
        openQuote = openQuote ? undefined : character;
        word ??= "";
      } else if (!openQuote && " \t\r\n".includes(character)) endWord();
      else {
        // The last character stands for the value that follows.
        if (!openQuote && "&|;<>$`".includes(character)) refuseShell(own.slice(at) + (index < given.length ? "…" : ""));
        word = (word ?? "") + character;
      }
      if (words.length > 0) rest += character;
    }
    if (index >= given.length) break;

    const value = given[index];
    if (!Array.isArray(value)) addValue(value, index);
    else {
      const next = strings[index + 1]!;
      if (word !== undefined || !(next === "" ? index + 1 === given.length : /^[ \t\r\n]/.test(next))) {
        misuse("an array is several arguments, so it needs a space on each side, and no quotes. To make one, join it");
      }
      for (const each of value) {
        addValue(each, index);
        endWord();
      }
    }
    if (words.length > 0 && (values.length > 0 || !Array.isArray(value))) rest += rest === "" ? " …" : "…";
  }
  if (openQuote) misuse(`a ${openQuote} is never closed. To pass one on, put it in the other kind of quotes`);
  endWord();

  const [program, ...args] = words;
  if (!program) return misuse("it names no program");
  if (/^\s*[A-Za-z_]\w*=/.test(strings[0]!)) misuse("it starts with a variable. Set that with Process.env()");
  return { program, args, values, rest };
}

/** A command as a message shows it. */
export function show({ program, rest }: Words): string {
  return (nameOf(program) + rest).replace(/\s+/g, " ").trimEnd();
}

/** A program as a message names it. What has spaces, but for in folders' names, may be a command line with a secret. */
export function nameOf(program: string): string {
  const space = program.search(/\s/);
  if (space < 0) return program;
  const isPath = /^(\.*[/\\]|\w:)/.test(program) && !/\s[-./]|[:=@]|\s[^/\\]*$/.test(program.slice(space));
  return isPath ? program : `${program.slice(0, space)}…`;
}

/** The text of a value. Throws for one that would not reach a program as it is. `what` starts the message. */
export function textOf(value: unknown, what: string): string {
  if (typeof value === "bigint" || Number.isFinite(value)) return String(value);
  if (typeof value !== "string") {
    const kind = value === null || typeof value === "number" ? value : typeof value;
    throw new TypeError(`${what} must be text or a number, but is ${kind}. Leave it out, as [] does an argument`);
  }
  if (value.includes("\0")) throw new TypeError(`${what} has a NUL. Send such data with Process.input()`);
  if (!value.isWellFormed()) throw new TypeError(`${what} has half of a surrogate pair. Use toWellFormed()`);
  return value;
}

function refuseShell(text: string): void {
  for (const [pattern, advice] of SHELL_SYNTAX) {
    const found = pattern.exec(text)?.[0];
    if (found) {
      misuse(`no shell is there to act on ${quote(found)}. ${advice}. To pass it on as text, put it in quotes`);
    }
  }
}

/** JavaScript drops the backslash of `\.` or `\ `, and makes a backspace of `\b`, where a shell's user means neither. */
function refuseLostBackslash(raw: string): void {
  for (const [, lost] of raw.matchAll(/\$\\\{|\\[\\`$nrtxu0\n]|\\([^])/gu)) {
    if (lost) {
      misuse(`JavaScript drops the backslash before ${quote(lost)}. Write it as \\\\, or group words with quotes`);
    }
  }
}

function misuse(why: string): never {
  throw new TypeError(`Cannot make the command: ${why}`);
}

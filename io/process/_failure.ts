// The failures of a command, and their messages.

import type { Opening } from "../../either/_decode/mod.ts";
import { oneLine, quote, toError } from "../../either/_message/mod.ts";
import { mask } from "./_mask.ts";
import type { Spec } from "./_spec.ts";
import type { OutputTail } from "./_tail.ts";
import { nameOf, show } from "./_words.ts";
import { ProcessError, type ProcessErrorReason } from "./error.ts";

/** How much of an output a message quotes. Node says what went wrong at its start, and Python at its end. */
const FIRST_LINES = 5;
const LAST_LINES = 10;
const MOST_CHARACTERS = 2_000;

/** The ends of what a child has printed. */
export type Tails = Readonly<Record<"stdout" | "stderr", OutputTail>>;

function titleOf(spec: Spec): string {
  const shown = show(spec);
  return `\`${oneLine(shown.length > 300 ? `${shown.slice(0, 300)}…` : shown)}\``;
}

/** Starts the message about output that is too large or does not decode. */
export function cannotRead(spec: Spec, what = "output"): Opening {
  return () => ({ own: `Cannot read the ${what} of ${titleOf(spec)}` });
}

export function cannotRun(spec: Spec, reason: ProcessErrorReason, why: string): ProcessError {
  return new ProcessError(`Cannot run ${titleOf(spec)}: ${why}`, { program: spec.program, reason });
}

/** The failure for an error of a pipe. */
export function pipeFailure(spec: Spec, thrown: unknown): ProcessError {
  return cannotRun(spec, "Other", oneLine(toError(thrown).message));
}

/** The failure for an exit that is not 0. */
export function exitFailure(spec: Spec, { code, signal }: Deno.CommandStatus, tails: Tails): ProcessError {
  const stdout = printedIn(tails.stdout, spec);
  const stderr = printedIn(tails.stderr, spec);
  const telling = stderr.lines.length > 0 ? stderr : stdout;
  const how = signal ? `was ended by ${signal}` : `exited with ${code}`;
  const lines = telling.lines.map((line) => `\n  ${line}`).join("");
  const message = `The command ${titleOf(spec)} ${how}${lines && ":"}${lines}`;
  const fields = { program: spec.program, code, signal, stdout: stdout.text, stderr: stderr.text };
  return Object.defineProperties(new ProcessError(message, { ...fields, reason: "Failed" }), {
    stdout: { enumerable: stdout.text !== "" && !stdout.hasSecret },
    stderr: { enumerable: !stderr.hasSecret },
  });
}

function printedIn(tail: OutputTail, spec: Spec): { text: string; hasSecret: boolean; lines: string[] } {
  const text = tail.text();
  // deno-lint-ignore no-control-regex
  const colourless = text.replace(/\x1b\[[\d;]*[mK]/g, "");
  const masked = mask(colourless, spec, tail.isCut);
  return { text, hasSecret: masked !== colourless, lines: linesToQuote(masked, tail.isCut).map(oneLine) };
}

/** Deno throws in place of the status if it has no name for the signal, as for a real-time one. */
export function unnamedSignal(thrown: Error): Deno.CommandStatus {
  const number = /^Invalid signal: (\d+)$/.exec(thrown.message)?.[1];
  if (!number) throw thrown;
  return { success: false, code: 128 + Number(number), signal: `SIG${number}` as Deno.Signal };
}

/** The last lines, and the first too unless the text has lost its start. */
function linesToQuote(text: string, isCut: boolean): string[] {
  const lines = text.replaceAll("\t", " ").trimEnd().split(/[\r\n]+/).filter((line) => line.trim() !== "");
  if (lines.length === 0) return [];
  const whole = lines.splice(-LAST_LINES).join("\n");
  const end = whole.length > MOST_CHARACTERS ? `…${whole.slice(-MOST_CHARACTERS).toWellFormed()}` : whole;
  const start = lines.slice(0, FIRST_LINES).map((line) => line.slice(0, 300).toWellFormed());
  return [...isCut ? [] : start, ...!isCut && lines.length > FIRST_LINES ? ["⋮"] : [], ...end.split("\n")];
}

/**
 * The failure for what `spawn` threw. A missing program, interpreter and folder are one class of error, and looking
 * takes a permission that a script need not have, so Deno's words decide. It is not the cause: it quotes a value.
 */
export function spawnFailure(spec: Spec, thrown: unknown): ProcessError {
  const { name, message, code } = toError(thrown) as Error & { code?: string };
  const program = quote(nameOf(spec.program));
  const folder = `the folder ${quote(String(spec.cwd ?? "."))}`;
  const [, path = spec.program, detail = message] = /^Failed to spawn '(.*?)': (.*)$/s.exec(message) ?? [];

  if (name === "NotCapable") {
    const variables = /with (.+?) environment variable/.exec(message)?.[1];
    const why = variables
      ? `while ${variables} is set, Deno needs --allow-run with no list. Unset it, or give it "" with Process.env()`
      : `Deno may not run ${program}. Run with --allow-run=${oneLine(nameOf(spec.program))}`;
    return cannotRun(spec, name, why);
  }
  if (name === "PermissionDenied") {
    const or = spec.cwd === undefined ? "" : `, or ${folder} may not be entered`;
    return cannotRun(spec, name, `${program} is not a file that this user may execute${or}. See its mode`);
  }
  if (/^cwd is not/.test(detail)) return cannotRun(spec, "NoFolder", `${folder} is a file`);
  if (/^(No such|failed resolving) cwd/.test(detail)) return cannotRun(spec, "NoFolder", `${folder} does not exist`);
  if (name === "NotFound" || code === "ENOTDIR") return cannotRun(spec, "NotFound", whatIsMissing(spec.program, path));
  const advice = code === "E2BIG" ? ". Send long data with Process.input(), or pass fewer arguments at a time" : "";
  return cannotRun(spec, "Other", oneLine(detail) + advice);
}

/** `path` is where Deno found the program, or else its name. */
function whatIsMissing(program: string, path: string): string {
  const name = quote(nameOf(program));
  const hint = nameOf(program) !== program ? ". A value is one word: to put in several, use an array" : "";
  if (!/[/\\]/.test(path)) return `the program ${name} is not in the PATH. Install it, or give its path${hint}`;
  const start = startOf(path);
  if (start === null) return `the program ${name} does not exist${hint}`;
  if (start === undefined && /[/\\]/.test(program)) {
    return `the program ${name} does not exist, or the interpreter on its first line does not${hint}`;
  }
  const interpreter = /^#![ \t]*([^ \t\n]+)/.exec(start ?? "")?.[1];
  const lineEnds = interpreter?.endsWith("\r") ? ". Save the script with LF line ends" : "";
  return `the interpreter ${interpreter ? `${quote(interpreter)} ` : ""}that ${name} needs does not exist${lineEnds}`;
}

/** The start of a file, `null` if there is no such file, or `undefined` if we may not look. It never prompts. */
function startOf(path: string): string | null | undefined {
  try {
    if (Deno.permissions.querySync({ name: "read", path }).state !== "granted") return undefined;
    using file = Deno.openSync(path);
    const bytes = new Uint8Array(256);
    return new TextDecoder().decode(bytes.subarray(0, file.readSync(bytes) ?? 0));
  } catch (thrown) {
    return thrown instanceof Deno.errors.NotFound || thrown instanceof Deno.errors.NotADirectory ? null : undefined;
  }
}

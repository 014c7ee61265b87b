import { quote } from "../../either/_message/mod.ts";
import { expandBraces } from "./braces.ts";
import { BadPattern } from "./limits.ts";
import { matcherOf } from "./match.ts";
import { type Segment, segmentsOf } from "./parse.ts";

/** How far a path has come in a pattern. The patterns that braces give share their positions as far as they agree. */
export class Position {
  /** Where each name that is spelled out leads. */
  readonly named: Map<string, Position> = new Map();
  /** Where each segment with a wildcard leads, by its source. */
  readonly tested: Map<string, { readonly test: (name: string) => boolean; readonly next: Position }> = new Map();
  /** Where a `**` leads. That position holds here too, since `**` may stand for no folder. */
  deep: Position | undefined;
  /** Whether any entry that gets here is a match. */
  matchesAny = false;
  /** Whether a folder that gets here is a match. */
  matchesFolder = false;

  /** `repeats` is for the position after a `**`, which every name leads back to. */
  constructor(readonly repeats: boolean = false) {}

  /** Whether anything below can match. */
  get goesOn(): boolean {
    return this.named.size > 0 || this.needsList;
  }

  /** Whether the folder must be listed, and not just asked for some names. */
  get needsList(): boolean {
    return this.repeats || this.deep !== undefined || this.tested.size > 0;
  }
}

/** Gives the first position for each root that the pattern starts from. That of a relative one is `""`. */
export function compile(pattern: string, os: typeof Deno.build.os): Map<string, Position> {
  if (typeof pattern !== "string") throw new TypeError(`A pattern must be a string, but this is ${typeof pattern}`);
  const isWindows = os === "windows";
  const starts = new Map<string, Position>();
  try {
    for (const one of new Set(expandBraces(isWindows ? withSlashes(pattern) : pattern))) {
      if (one === "") continue;
      const root = (isWindows ? /^(\/\/[^/]+\/[^/]+(\/|$)|[a-z]:\/|\/)/i : /^\//).exec(one)?.[0] ?? "";
      if (!starts.has(root)) starts.set(root, new Position());
      add(starts.get(root)!, segmentsOf(one.slice(root.length)), os === "darwin");
    }
  } catch (thrown) {
    if (!(thrown instanceof BadPattern)) throw thrown;
    throw new thrown.kind(`${quote(pattern, 100)} is not a valid pattern: ${thrown.why}`);
  }
  return starts;
}

/** A backslash separates names, unless it is before punctuation in a pattern that has slashes for that. */
function withSlashes(pattern: string): string {
  return pattern.replace(pattern.includes("/") ? /\\(?![[\]{}(),])/g : /\\/g, "/");
}

function add(start: Position, segments: Segment[], composes: boolean): void {
  let position = start;
  let onlyFolders = false;
  for (const { source, parts } of segments) {
    const name = parts.every((part) => typeof part === "string") ? parts.join("") : undefined;
    onlyFolders = name === "" || name === ".";
    if (onlyFolders) continue;
    if (source === "**") position = position.repeats ? position : position.deep ??= new Position(true);
    else if (name !== undefined) position = after(position, name);
    else {
      if (!position.tested.has(source)) {
        const test = composes ? eitherForm(source) : matcherOf(parts);
        position.tested.set(source, { test, next: new Position() });
      }
      position = position.tested.get(source)!.next;
    }
  }
  if (position === start) position = after(start, ".");
  position[onlyFolders ? "matchesFolder" : "matchesAny"] = true;
}

function after(position: Position, name: string): Position {
  if (!position.named.has(name)) position.named.set(name, new Position());
  return position.named.get(name)!;
}

/** To macOS, an é of one character and one of two are the same name. */
function eitherForm(source: string): (name: string) => boolean {
  const test = matcherOf(segmentsOf(source.normalize())[0]!.parts);
  return (name) => test(name.normalize());
}

// A Command at run time.

import type { Stream } from "../stream/mod.ts";
import { show, type Words } from "./_words.ts";
import type { Command } from "./command.ts";

export interface Spec extends Words {
  readonly cwd?: string | URL;
  readonly env?: Readonly<Record<string, string>>;
  readonly input?: string | Uint8Array | Stream<unknown, Uint8Array | string, never>;
}

/** It has the type that every Command type accepts. Its values are private, so that logging it shows none. */
export class SealedCommand implements Command {
  declare readonly "~command": never;
  readonly #spec: Spec;

  constructor(spec: Spec) {
    this.#spec = spec;
  }

  static open(command: Command<unknown, never>): Spec {
    if (command instanceof SealedCommand) return command.#spec;
    throw new TypeError("Cannot use the command: it is not a Command. Make one with cmd`…`");
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `Command { ${show(this.#spec)} }`;
  }
}

export function specOf(command: Command<unknown, never>): Spec {
  return SealedCommand.open(command);
}

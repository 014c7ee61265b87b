// What differs between Deno, Node, Bun and a browser.

/** The part of Node's `process` that is used. Deno and Bun have it too. */
interface NodeProcess {
  readonly env: Record<string, string | undefined>;
  getBuiltinModule?(name: string): unknown;
  on(signal: string, listener: () => void): unknown;
  off(signal: string, listener: () => void): unknown;
  exit(code: number): never;
}

/** Node's `process`, or `undefined` in a browser. */
export function nodeProcess(): NodeProcess | undefined {
  return (globalThis as { readonly process?: NodeProcess }).process;
}

/** A module of Node, loaded at its first use and with no import, or `undefined` where there is none, as in a browser. */
export function builtin<Module>(name: string): Module | undefined {
  return nodeProcess()?.getBuiltinModule?.(name) as Module | undefined;
}

/** Whether the program runs on Deno. */
export function isDeno(): boolean {
  return "Deno" in globalThis;
}

/** Why a part of the library does not work on this host, for a message. */
export function needsDeno(part: string): string {
  return `${part} needs Deno, and this program runs on another host`;
}

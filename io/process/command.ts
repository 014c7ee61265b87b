/**
 * A program with its arguments, folder, variables and input. Nothing runs until a reader is given it. `E` is how its
 * input may fail, and `R` is what its input needs.
 */
export interface Command<out E = never, in R = unknown> {
  /** Carries the two types for the compiler. It does not exist at run time. */
  readonly "~command": { readonly failure: E; readonly needs: (env: R) => void };
}

/** What can be put into a command: text for one argument, or a list of several arguments. */
export type Argument = string | number | bigint | readonly (string | number | bigint)[];

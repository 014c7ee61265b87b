import { none, type Option, some } from "../option/mod.ts";

/**
 * Makes a function that puts `context` before an error's message. The result is a copy with the same class, tag and
 * fields, whose `cause` is the original. `#private` fields cannot be copied.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import { assert, assertEquals } from "@std/assert";
 *
 * const result = pipe(Either.left(new Error("connection failed")), Either.mapLeft(Either.wrapError("database")));
 * assert(Either.isLeft(result));
 * assertEquals(result.left.message, "database: connection failed");
 * ```
 */
export function wrapError(context: string): <E extends Error>(error: E) => E {
  return (error) => {
    const copy = copyOf(error, `${context}: ${error.message}`);
    return Object.defineProperty(copy, "cause", { value: error, writable: true, configurable: true });
  };
}

/**
 * Makes a function that gives a copy of an error with a `code`, such as an HTTP status or an exit code.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(pipe(new Error("connection failed"), Either.withCode(500)).code, 500);
 * ```
 */
export function withCode<const Code extends string | number>(
  code: Code,
): <E extends Error>(error: E) => E & { readonly code: Code } {
  const property = { value: code, enumerable: true, writable: true, configurable: true };
  return (error) => Object.defineProperty(copyOf(error, error.message), "code", property) as never;
}

/**
 * Joins errors into one whose message lists them all, or gives None when there are no errors.
 *
 * @example
 * ```ts
 * import { Either, Option } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const joined = Either.joinErrors([new Error("no name"), new Error("no age")]);
 * assertEquals(Option.getOrThrow(joined).message, "no name; no age");
 * assertEquals(Either.joinErrors([]), Option.none);
 * ```
 */
export function joinErrors<E extends Error>(errors: Iterable<E>): Option<Error & { readonly errors: E[] }> {
  const list = [...errors];
  return list.length === 0 ? none : some(new AggregateError(list, list.map((error) => error.message).join("; ")));
}

function copyOf<E extends Error>(error: E, message: string): E {
  // A DOMException keeps its name and message in internal slots, which only its constructor fills.
  const copy = error instanceof DOMException ? new DOMException(message, error.name) : new Error(message);
  Object.setPrototypeOf(copy, Object.getPrototypeOf(error));
  for (const key of Object.getOwnPropertyNames(error)) {
    if (key === "message" || key === "stack") continue;
    Object.defineProperty(copy, key, { ...Object.getOwnPropertyDescriptor(error, key), configurable: true });
  }
  copy.stack = error.stack?.replace(error.message, () => message);
  return copy as E;
}

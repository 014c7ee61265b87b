/**
 * Composing and controlling plain functions.
 *
 * @module
 *
 * @example
 * ```ts
 * import { Fn } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * const slug = Fn.flow((title: string) => title.toLowerCase(), (text) => text.replaceAll(" ", "-"));
 * assertEquals(slug("Hello World"), "hello-world");
 * ```
 */

export { compose } from "./compose.ts";
export { flow } from "./flow.ts";
export { pipe } from "./pipe.ts";

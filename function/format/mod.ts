/**
 * Numbers and text for people to read, with the same result under any system locale.
 *
 * @module
 *
 * @example
 * ```ts
 * import * as Format from "@penstock/fp/function/format";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Format.number(1234.5, { precision: 2, prefix: "$" }), "$1,234.50");
 * ```
 */

export { envHelper, helpers } from "./helpers.ts";
export type { Helper } from "./_handlebars.ts";
export { type Html, html, raw } from "./html.ts";
export { concat, empty, join, type Lazy, lazy, map, prefix, suffix } from "./lazy.ts";
export { compact, number, type NumberOptions } from "./number.ts";
export { replace } from "./replace.ts";

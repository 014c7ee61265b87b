/**
 * Replaces every match of a regular expression, whether or not it has the `g` flag. The replacement stays as it is, so a
 * user's `$&` is just text. To use the groups, pass a function.
 *
 * @example
 * ```ts
 * import { pipe } from "@penstock/fp";
 * import * as Format from "@penstock/fp/function/format";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(pipe("Hello, 42 World!", Format.replace(/[0-9]+/, "<number>")), "Hello, <number> World!");
 * ```
 */
export function replace(
  pattern: RegExp,
  replacement: string | ((match: RegExpExecArray) => string),
): (text: string) => string {
  const { source, flags } = new RegExp(pattern);
  const everywhere = new RegExp(source, `${flags.replace("g", "")}g`);
  return (text) => {
    let result = "";
    let end = 0;
    for (const match of text.matchAll(everywhere)) {
      result += text.slice(end, match.index) + (typeof replacement === "string" ? replacement : replacement(match));
      end = match.index + match[0].length;
    }
    return result + text.slice(end);
  };
}

/** Text that is made each time it is printed: in a template, by `String`, by `console.log` or as JSON. */
export interface Lazy {
  /** Keeps other objects, which all have a `toString`, from passing as one. */
  readonly "~lazy": true;
  /** Makes the text. */
  toString(): string;
}

class Text implements Lazy {
  declare readonly "~lazy": true;
  readonly #parts: readonly (Lazy | string)[];
  readonly #finish: (texts: string[]) => string;

  constructor(parts: readonly (Lazy | string)[], finish: (texts: string[]) => string) {
    this.#parts = parts;
    this.#finish = finish;
  }

  /** It keeps a stack of its own, since text that was added to in a loop is as deep as it is long. */
  toString(): string {
    const stack: { readonly node: Text; readonly texts: string[] }[] = [{ node: this, texts: [] }];
    for (;;) {
      const { node, texts } = stack.at(-1)!;
      const part = node.#parts[texts.length];
      if (part instanceof Text) stack.push({ node: part, texts: [] });
      else if (texts.length < node.#parts.length) texts.push(String(part));
      else {
        const text = String(node.#finish(texts));
        stack.pop();
        if (stack.length === 0) return text;
        stack.at(-1)!.texts.push(text);
      }
    }
  }

  toJSON(): string {
    return this.toString();
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}

/** The text with nothing in it. */
export const empty: Lazy = /* @__PURE__ */ new Text([], () => "");

/**
 * Makes text from a function, which is called only when the text is printed.
 *
 * @example
 * ```ts
 * import * as Format from "@penstock/fp/function/format";
 * import { assertEquals } from "@std/assert";
 *
 * let count = 0;
 * const status = Format.lazy(() => `${count} done`);
 * count++;
 * assertEquals(`${status}`, "1 done");
 * ```
 */
export function lazy(fn: () => string): Lazy {
  return new Text([], () => fn());
}

/**
 * Puts texts one after the other.
 *
 * @example
 * ```ts
 * import * as Format from "@penstock/fp/function/format";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(`${Format.concat(Format.lazy(() => "John"), " ", "Doe")}`, "John Doe");
 * ```
 */
export function concat(...parts: (Lazy | string)[]): Lazy {
  return join("")(parts);
}

/**
 * Puts texts one after the other, with a separator between them.
 *
 * @example
 * ```ts
 * import { pipe } from "@penstock/fp";
 * import * as Format from "@penstock/fp/function/format";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(`${pipe(["apple", Format.lazy(() => "banana")], Format.join(", "))}`, "apple, banana");
 * ```
 */
export function join(separator: string): (parts: Iterable<Lazy | string>) => Lazy {
  // Unlike an array's `join`, `+` does not copy, which at each level would take quadratic time.
  return (parts) => new Text([...parts], (texts) => texts.length > 0 ? texts.reduce((a, b) => a + separator + b) : "");
}

/**
 * Transforms the text when it is made.
 *
 * @example
 * ```ts
 * import { pipe } from "@penstock/fp";
 * import * as Format from "@penstock/fp/function/format";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(`${pipe(Format.lazy(() => "a"), Format.map((text) => text.toUpperCase()))}`, "A");
 * ```
 */
export function map(fn: (text: string) => string): (self: Lazy | string) => Lazy {
  return (self) => new Text([self], ([text]) => fn(text!));
}

/**
 * Puts something before the text.
 *
 * @example
 * ```ts
 * import { pipe } from "@penstock/fp";
 * import * as Format from "@penstock/fp/function/format";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(`${pipe(Format.lazy(() => "a"), Format.prefix("> "))}`, "> a");
 * ```
 */
export function prefix(start: Lazy | string): (self: Lazy | string) => Lazy {
  return (self) => concat(start, self);
}

/**
 * Puts something after the text.
 *
 * @example
 * ```ts
 * import { pipe } from "@penstock/fp";
 * import * as Format from "@penstock/fp/function/format";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(`${pipe(Format.lazy(() => "a"), Format.suffix("!"))}`, "a!");
 * ```
 */
export function suffix(end: Lazy | string): (self: Lazy | string) => Lazy {
  return (self) => concat(self, end);
}

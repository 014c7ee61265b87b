import { escape } from "./_deps.ts";
import { placesIn } from "./_places.ts";

/** Markup that is safe to put in a page. `String(markup)` gives its text. */
export interface Html {
  /** Gives its text. */
  toString(): string;
  /** Gives its text, and tells Handlebars not to escape it again. */
  toHTML(): string;
}

class Markup implements Html {
  constructor(private readonly text: string) {}

  toString(): string {
    return this.text;
  }

  toHTML(): string {
    return this.text;
  }

  toJSON(): string {
    return this.text;
  }
}

/**
 * A template tag that escapes every value. The result of another `html` or of `raw` stays as it is, the items of an
 * array follow each other, and `null` and `undefined` are nothing.
 *
 * Escaping protects text and quoted attributes. It does not check a URL's scheme, so a user's link can be `javascript:`.
 *
 * @throws {TypeError} If a value stands where escaping is no help: in a tag outside quotes, in an `on…` attribute, or in a
 * `<script>` or `<style>`. Only markup may stand there.
 *
 * @example
 * ```ts
 * import * as Format from "@penstock/fp/function/format";
 * import { assertEquals } from "@std/assert";
 *
 * const items = ["<b>", "R&D"].map((name) => Format.html`<li>${name}</li>`);
 * assertEquals(String(Format.html`<ul>${items}</ul>`), "<ul><li>&lt;b&gt;</li><li>R&amp;D</li></ul>");
 * ```
 */
export function html(strings: TemplateStringsArray, ...values: readonly unknown[]): Html {
  if (!Array.isArray(strings?.raw)) throw new TypeError("html is a template tag: write html`…`, with no parentheses");
  const places = placesIn(strings);
  return new Markup(String.raw({ raw: strings }, ...values.map((value, index) => markupOf(value, places[index]))));
}

/**
 * Marks text as trusted markup, which `html` does not escape. Never give it a user's text.
 *
 * @example
 * ```ts
 * import * as Format from "@penstock/fp/function/format";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(String(Format.html`${Format.raw("<br>")}`), "<br>");
 * ```
 */
export function raw(text: string): Html {
  return new Markup(String(text));
}

function markupOf(value: unknown, unsafePlace: string | undefined): string {
  if (value instanceof Markup) return value.toString();
  if (Array.isArray(value)) return value.map((item) => markupOf(item, unsafePlace)).join("");
  if (value === null || value === undefined) return "";
  if (unsafePlace && typeof value !== "number") {
    throw new TypeError(
      `Cannot escape a value ${unsafePlace}. Move it into a quoted attribute, or vouch for it with raw()`,
    );
  }
  return escape(String(value));
}

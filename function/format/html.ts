import { checkTemplate } from "../../either/_message/mod.ts";
import { escape } from "./_deps.ts";
import { placesIn, QUOTED } from "./_places.ts";

/** Markup that is safe to put in a page. `String(markup)` gives its text. */
export interface Html {
  /** Gives its text. */
  toString(): string;
  /** Gives its text, and tells Handlebars not to escape it again. */
  toHTML(): string;
}

class Markup implements Html {
  /** `holdsText` says that it has values in it, which were escaped for the place that they seemed to be in. */
  constructor(private readonly text: string, readonly holdsText = false) {}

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
 * `<script>` or `<style>`. Only a number, `raw`, or `html` with no text in it may stand there.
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
  checkTemplate("html", "template", strings);
  const places = placesIn(strings);
  const text = String.raw({ raw: strings }, ...values.map((value, index) => markupOf(value, places[index])));
  return new Markup(text, values.some(holdsText));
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

function holdsText(value: unknown): boolean {
  if (Array.isArray(value)) return value.some(holdsText);
  return value instanceof Markup ? value.holdsText : typeof value !== "number" && (value ?? "") !== "";
}

function markupOf(value: unknown, place: string | undefined): string {
  if (Array.isArray(value)) return value.map((item) => markupOf(item, place)).join("");
  const markup = value instanceof Markup ? value.toString() : escape(String(value ?? ""));
  if (place && holdsText(value) && (place !== QUOTED || /["']/.test(markup))) {
    throw new TypeError(`Cannot escape a value ${place}. Move it into a quoted attribute, or vouch for it with raw()`);
  }
  return markup;
}

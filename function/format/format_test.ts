import { pipe } from "@penstock/fp";
import * as Format from "@penstock/fp/function/format";
import { assert, assertEquals, assertMatch, assertThrows } from "@std/assert";
import { stub } from "@std/testing/mock";
import fc from "fast-check";
import Handlebars from "handlebars";
import { SEEDED } from "../../tests/_helpers.ts";
import { script } from "../../tests/_process.ts";

// Under its own name, `deno fmt` would rewrite these templates as it does a page.
const { number, compact, html: page, raw, lazy } = Format;

Deno.test("numbers are grouped, rounded and shortened", () => {
  const n = 12345.456;
  assertEquals(
    [
      number(n, { precision: 0, prefix: "$" }),
      number(n, { precision: 0 }),
      number(n, { precision: 1 }),
      number(n, { precision: 1, rounding: "trunc" }),
      compact(n),
      compact(n, { precision: 1 }),
    ],
    ["$12,345", "12,345", "12,345.5", "12,345.4", "12k", "12.3k"],
  );
  assertEquals(
    [
      number(-0.001, { precision: 2 }),
      number(2n ** 64n),
      number(n, { precision: 2, locale: "de", suffix: " €" }),
      compact(999_999),
      compact(-1_500, { prefix: "K$" }),
    ],
    ["0.00", "18,446,744,073,709,551,616", "12.345,46 €", "1M", "-K$2k"],
  );
  assertThrows(() => number(1, { precision: 1.5 }), RangeError);
  assertThrows(() => number("1" as never), TypeError);
});

Deno.test("formatters are reused, and the system's locale makes no difference", async () => {
  number(1);
  {
    using _ = stub(Intl, "NumberFormat", () => assert(false) as never);
    assertEquals(number(2), "2");
  }
  const source = `
    import * as Format from "@penstock/fp/function/format";
    console.log((1234.5).toLocaleString(), Format.number(1234.5), Format.number(1234.5, { locale: "zz" }), Format.compact(2e6), Format.helpers.date("medium", 0));`;
  const { stdout } = await script(source, [], { env: { LC_ALL: "de_DE.UTF-8", TZ: "America/Lima" } }).ended;
  assertEquals(stdout, "1.234,5 1,234.5 1,234.5 2M Jan 1, 1970\n");
});

Deno.test("replace takes every match, and its replacement stays text", () => {
  assertEquals(pipe("a1b22", Format.replace(/\d+/, "$&")), "a$&b$&");
  const swap = Format.replace(/(\w)(\d)/g, ([, letter, digit]) => digit + letter);
  assertEquals([swap("a1b2"), swap("a1")], ["1a2b", "1a"]);
});

Deno.test("lazy text is made only when it is printed, and prints everywhere", () => {
  const name = Format.concat(pipe(lazy(() => "John"), Format.suffix(" ")), lazy(() => "Doe"));
  assertEquals([`${name}`, Deno.inspect(name), JSON.stringify(name)], ["John Doe", "John Doe", '"John Doe"']);
  assertEquals(
    `${Format.join(", ")(["apple", "banana", "cherry"].map((fruit) => lazy(() => fruit)))}`,
    "apple, banana, cherry",
  );
  assertEquals(
    `${pipe(lazy(() => "hello world"), Format.map((text) => text.toUpperCase()), Format.prefix(">>> "))}`,
    ">>> HELLO WORLD",
  );
  Format.concat(lazy(() => assert(false) as never));
  let long = Format.empty;
  for (let count = 0; count < 1_000_000; count++) long = Format.concat(long, "a");
  assertEquals(`${long}`.length, 1_000_000);
});

Deno.test("html escapes any value, also one that claims to be markup", () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(..."<>&\"'a") }), (text) => {
      for (const value of [text, [[text]], lazy(() => text), { toString: () => text, toHTML: () => text }]) {
        assertMatch(
          `${page`<a title='${value}'>${value}</a>`}`,
          /^<a title='((?:a|&(?:lt|gt|amp|quot|#39);)*)'>\1<\/a>$/,
        );
      }
    }),
    SEEDED,
  );
  assertEquals(`${page`${null}${0}${false}${page`<b>${"&"}</b>`}`}`, "0false<b>&amp;</b>");
});

Deno.test("html refuses text where escaping would not protect it", () => {
  const x = "x";
  for (
    const make of [
      () => page`<a href=${x}>`,
      () => page`<input ${page`value=${x}`}>`,
      () => page`<script>${[page`f(${x})`]}</script>`,
      () => page`<a title="${page`<b id="${x}">`}">`,
      () => page`<a href="x"onclick="${x}">`,
      () => page`<a/onclick="${x}">`,
      () => page`<a href="javascript:go('${x}')">`,
      () => page`<a title=">" ${x}>`,
      () => page`<${x}>`,
      () => page`<a onclick="f('${x}')">`,
      () => page`<script>f("${x}")</script>`,
      () => page`<style a="b">${x}`,
    ]
  ) {
    assertThrows(make, TypeError, "Cannot escape");
  }
  assertEquals(`${page`<style-picker ${""}${page`hidden`}>${x}`}`, "<style-picker hidden>x");
  assertThrows(() => page`C:\users ${x}`, TypeError, "invalid escape");
  const fine = page`
    <script>a<b</script>
    <!-- it's ${x} -->
    <p id="a" title="it's > ${x}" ${raw("hidden")} tabindex=${1}>1 < ${x}, it's ${x}
  `;
  assertEquals(`${fine}`.match(/x(?!=)/g)?.length, 4);
});

Deno.test("the helpers work in Handlebars as they are", () => {
  const engine = Handlebars.create();
  engine.registerHelper({ ...Format.helpers, env: Format.envHelper(["NO_SUCH_VARIABLE"]) });
  const render = (template: string) =>
    engine.compile(template)({ title: "<T>", n: 12345.456, list: [1, 2], none: null });
  for (
    const [template, expected] of Object.entries({
      "{{sum 1 2 3}} {{sub 3 2 1}} {{mul 1 2 3}} {{div 3 2 1}} {{sum list '4'}}": "6 0 6 1.5 7",
      "{{#title}}<h1>{{.}}</h1>{{/title}}{{^url}}none{{/url}}{{#upper title}}{{.}}{{/upper}}{{#in 1 list}}!{{/in}}":
        "<h1>&lt;T&gt;</h1>none&lt;T&gt;!",
      "{{b64enc 'foo'}} {{b64dec 'Zm9v'}}": "Zm9v foo",
      "{{{json (compose 'foo' 1 'bar' 2)}}}": '{"foo":1,"bar":2}',
      "{{bool 'off'}} {{int '5'}} {{float '6.5'}} {{string 7}} [{{upper none}}]": "false 5 6.5 7 []",
      "{{number n 0 '$' ''}} {{number n}} {{numberP0 n}} {{numberP1 n}} {{numeral n 2}} {{numeralP0 n}} {{numeralP1 n}}":
        "$12,345 12,345.456 12,345 12,345.5 12.35k 12k 12.3k",
      "{{title}} {{title 'élan vital'}} {{lower 'A'}}{{trim ' b '}} {{replace 'a.b' '.' '$'}} {{contains 'ab' 'b'}}":
        "&lt;T&gt; Élan Vital ab a$b true",
      "{{html title}} {{{html title}}} {{raw title}} {{url 'a&b'}} {{upper title}}":
        "&lt;T&gt; &lt;T&gt; <T> a%26b &lt;T&gt;",
      "{{#each (rng 1 3)}}{{#if (in this @root.list)}}{{this}}{{/if}}{{/each}} {{sprintf '%03d' 7}}": "12 007",
      "{{date 'iso' 0}} {{date 'long' '2026-01-02'}}[{{env 'NO_SUCH_VARIABLE'}}]": "1970-01-01 January 2, 2026[]",
    })
  ) assertEquals(render(template), expected);
  assertMatch(render("{{now}}"), /^\d{4}-.*Z$/);
  for (
    const template of [
      "{{div 1 0}}",
      "{{date 'iso' missing}}",
      "{{date 'iso' '03/04/2020'}}",
      "{{date n}}",
      "{{number n precision=2}}",
      "{{sum 1 none}}",
      "{{int 'x'}}",
      "{{env 'PATH'}}",
    ]
  ) {
    assertThrows(() => render(template), Error, "Cannot");
  }
});

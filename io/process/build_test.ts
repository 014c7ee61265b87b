import { pipe } from "@penstock/fp";
import * as Process from "@penstock/fp/io/process";
import { assertEquals, assertThrows } from "@std/assert";
import { toFileUrl } from "@std/path";
import fc from "fast-check";
import { sh } from "../../tests/_children.ts";
import { SEEDED, success, tempDir } from "../../tests/_helpers.ts";

const { cmd } = Process;
const ECHO = ["sh", "-c", 'for each; do printf "%s\\0" "$each"; done', "sh"];

/** The arguments that a real child got. */
async function received(command: Process.Command) {
  const bytes = await success(pipe(command, Process.readBytes()));
  return new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes).split("\0").slice(0, -1);
}

Deno.test("any value reaches the program unchanged, inside one argument", async () => {
  const unit = fc.oneof(
    fc.constantFrom(..." \t\n\r'\"`$*?;&|<>\\(){}~#!=-%", "$HOME", "$(id)"),
    fc.string({ unit: "binary", minLength: 1, maxLength: 1 }).filter((character) => character !== "\0"),
  );
  const text = fc.string({ unit });
  await fc.assert(
    fc.asyncProperty(text, text, text, fc.array(text), async (a, b, c, list) => {
      assertEquals(
        await received(cmd`${ECHO} ${a} --x=${b}${c} ${list} '${a} "' "${b}"`),
        [a, `--x=${b}${c}`, ...list, `${a} "`, b],
      );
    }),
    { ...SEEDED, numRuns: 100 },
  );
});

Deno.test("a command's own text splits as a shell splits it", async () => {
  const plain = fc.string({ unit: fc.constantFrom(..."ab-=%/.é"), minLength: 1, maxLength: 3 });
  const inner = (more: string) => fc.string({ unit: fc.constantFrom(...`a \t\n|;&<>*${more}`), maxLength: 4 });
  const part = fc.oneof(
    plain,
    fc.constantFrom(" ", "  ", "\t"),
    inner('"$').map((text) => `'${text}'`),
    inner("'").map((text) => `"${text}"`),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(part), async (parts) => {
      const own = ` ${parts.join("")}`;
      const byShell = await received(sh(`set -- ${own}; ${ECHO[2]}`));
      assertEquals(await received(cmd(Object.assign(["", own], { raw: ["", own] }), ECHO)), byShell);
    }),
    { ...SEEDED, numRuns: 60 },
  );
});

Deno.test("numbers are text, an empty array is no argument, and a command may span lines", async () => {
  assertEquals(
    await received(cmd`
      ${ECHO} ${1.5} ${[]} ${[2n, ""]}
        '' *.ts a&b end$ $${5}`),
    ["1.5", "2", "", "", "*.ts", "a&b", "end$", "$5"],
  );
});

Deno.test("a backslash that JavaScript would drop is misuse, and its real escapes work", async () => {
  for (
    const build of [
      () => cmd`rm my\ file`,
      () => cmd`grep 'a\.b'`,
      () => cmd`grep ${"-e"} '\bword'`,
      () => cmd`grep 'a\{2}'`,
      () => cmd`echo "a \"b\" c"`,
      () => cmd`type C:\\a\\\data`,
    ]
  ) assertThrows(build, TypeError, "drops the backslash");
  assertEquals(
    await received(cmd`${ECHO} a\\.b '\t\n\x41\u00e9' '\`\${a}$\{b}' \
      c`),
    ["a\\.b", "\t\nAé", "`${a}${b}", "c"],
  );
});

Deno.test("misuse throws at once, and names the way out", () => {
  const bad = (value: unknown) => value as never;
  for (
    const [build, words] of [
      [() => cmd`a | b`, "Process.input()"],
      [() => cmd`a>b`, "File.sink()"],
      [() => cmd`a 2>&1`, "readFull()"],
      [() => cmd`a < b`, "File.readChunks()"],
      [() => cmd`a && b`, "one after the other"],
      [() => cmd`a || b`, "one after the other"],
      [() => cmd`a ${"x"}; b`, "one after the other"],
      [() => cmd`a &`, "IO.fork"],
      [() => cmd`a $HOME`, '"$HOME". Put the value in'],
      [() => cmd`a $(b)`, "Process.readText()"],
      [() => cmd`A=1 b`, "Process.env()"],
      [() => cmd`a 'b`, "never closed"],
      [() => cmd` `, "names no program"],
      [() => cmd`${[]}`, "names no program"],
      [() => cmd`${""} a`, "names no program"],
      [() => cmd`a -${["b"]}`, "join it"],
      [() => cmd`a '${["b"]}'`, "join it"],
      [() => cmd`a ${["b"]}c`, "join it"],
      [() => cmd`a ${["b"]}${"c"}`, "join it"],
      [() => cmd`a ${1} ${bad(undefined)}`, "value number 2 must be text or a number, but is undefined"],
      [() => cmd`a ${[bad(null)]}`, "but is null"],
      [() => cmd`a ${bad({})}`, "but is object"],
      [() => cmd`a ${bad(false)}`, "but is boolean"],
      [() => cmd`a ${NaN}`, "but is NaN"],
      [() => cmd`a ${"b\0"}`, "NUL"],
      [() => cmd`a \0`, "NUL"],
      [() => cmd`a ${"\ud800"}`, "toWellFormed()"],
      [() => cmd(bad("ls -l")), "template tag"],
      [() => Process.cwd(""), "must be a path"],
      [() => Process.cwd(bad(undefined)), "must be a path"],
      [() => Process.env({ TOKEN: bad(undefined) }), '"TOKEN": its value must be text'],
      [() => Process.env({ "A=B": "" }), "its name"],
      [() => Process.env(bad(new Map())), "plain object"],
      [() => Process.input(bad(cmd`a`)), "Process.readStream"],
      [() => Process.run()(bad("ls")), "not a Command"],
      [() => Process.run(bad(cmd`a`)), "pipe(command, Process.run())"],
    ] as const
  ) assertThrows(build, TypeError, words);
  for (const options of [{ killAfter: -1 }, { maxBytes: 0.5 }, { encoding: "nonsense" }]) {
    assertThrows(() => Process.readText(options), RangeError);
  }
});

Deno.test("cwd() and env() make new commands, and variables add to the inherited ones", async () => {
  using dir = tempDir();
  const values = { A: "1", B: "x y\n" };
  const base = pipe(sh('echo "$A|$B|$PATH|$(pwd -P)"'), Process.env(values), Process.cwd("/"));
  values.A = "changed";
  const derived = pipe(base, Process.env({ B: 2 }), Process.cwd(toFileUrl(dir.path)));
  const path = Deno.env.get("PATH");
  assertEquals(await success(pipe(derived, Process.readText())), `1|2|${path}|${dir.path}`);
  assertEquals(await success(pipe(base, Process.readText())), `1|x y\n|${path}|/`);
});

Deno.test("cwd() takes a file: URL as text too, as File does", async () => {
  using dir = tempDir();
  Deno.mkdirSync(dir("a b"));
  const inside = pipe(cmd`pwd -P`, Process.cwd(toFileUrl(dir("a b")).href), Process.readText());
  assertEquals(await success(inside), Deno.realPathSync(dir("a b")));
});

Deno.test("logging a command shows none of its values", () => {
  const command = pipe(cmd`curl -u ${"hunter2"} --url=${"u"} ${["a"]}`, Process.env({ KEY: "hunter2" }));
  assertEquals(Deno.inspect(command), "Command { curl -u … --url=… … }");
  assertEquals(JSON.stringify(command), "{}");
  assertEquals(Deno.inspect(cmd`${["git", "-c", "a"]} push`), "Command { git … push }");
  assertEquals(Deno.inspect(cmd`${["git"]} push`), "Command { git push }");
});

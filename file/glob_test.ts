import { File } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import { assert, assertEquals, assertThrows } from "@std/assert";
import { stub } from "@std/testing/mock";
import { failure, tempDir } from "../tests/_helpers.ts";
import { script } from "../tests/_process.ts";
import { pathsIn, plant } from "../tests/_trees.ts";

async function assertFinds(root: string, cases: Record<string, string>, options?: File.GlobOptions) {
  for (const [pattern, expected] of Object.entries(cases)) {
    assertEquals((await pathsIn(root, File.glob(pattern, { root, ...options }))).join(" "), expected, pattern);
  }
}

Deno.test("glob matches below a root that is never read as a pattern", async () => {
  using dir = tempDir();
  const root = dir("[x]*");
  plant(root, { "a.ts": "", ".b.ts": "", "c.md": "", "src/d.ts": "", "src/deep/e.ts": "", "lib/f.ts": "" });
  await assertFinds(root, {
    "*.ts": ".b.ts a.ts",
    "./?.{ts,md}": "a.ts c.md",
    "**/*.ts": ".b.ts a.ts lib/f.ts src/d.ts src/deep/e.ts",
    "src/**": "src/d.ts src/deep src/deep/e.ts",
    "{src,lib}/[d-f].ts": "lib/f.ts src/d.ts",
    "{src/deep,lib}/*.ts": "lib/f.ts src/deep/e.ts",
    "*/": "lib src",
    "[^a.]*.*": "c.md",
    "{src,lib}/**": "lib/f.ts src/d.ts src/deep src/deep/e.ts",
    "src/{**,x}/*.ts": "src/d.ts src/deep/e.ts",
    "src/d.ts": "src/d.ts",
    "none/*": "",
    "a.ts/*": "",
  });
  assertEquals(await pathsIn(root, File.glob(`${dir.path}/*/c.md`)), ["c.md"]);
  assertEquals((await failure(Stream.collect(File.glob("*", { root: dir("none") })), "FileError")).reason, "NotFound");
});

Deno.test("in a glob, ? is a whole character, and what is no pattern is misuse", async () => {
  using dir = tempDir();
  plant(dir.path, { "🌊.md": "", "a b-c,d.md": "" });
  assertEquals(await pathsIn(dir.path, File.glob("?.md", { root: dir.path })), ["🌊.md"]);
  assertEquals(await pathsIn(dir.path, File.glob("a\\ b-c,[d\\-]*", { root: dir.path })), ["a b-c,d.md"]);
  assertThrows(() => File.glob("[z-a]"), TypeError, "not a valid pattern");
});

Deno.test("braces, escapes and groups find what bash finds", async () => {
  using dir = tempDir();
  const files = "src/a.js lib/b.js f01.txt f02.txt f1.txt t/a.dto.ts t/a.d.ts app/[id]/p.tsx app/i/p.tsx (g)/{x} x";
  plant(dir.path, Object.fromEntries(files.split(" ").map((name) => [name, ""])));
  await assertFinds(dir.path, {
    "{./src,./lib}/*.js": "lib/b.js src/a.js",
    [`{${dir("src")},lib}/*.js`]: "src/a.js lib/b.js",
    "f{01..02}.txt": "f01.txt f02.txt",
    "f{3..-1..2}.txt": "f1.txt",
    "{z..a}": "t x",
    "**/!(*.d).ts": "t/a.dto.ts",
    "app/\\[id\\]/*.tsx": "app/[id]/p.tsx",
    "app/[[]id]/*.tsx": "app/[id]/p.tsx",
    "app/[id]/*.tsx": "app/i/p.tsx",
    "(g)/[{]x[}]": "(g)/{x}",
    "(g)/{x}": "(g)/{x}",
    "t/../x": "t/../x",
    "x/": "",
    "x/../x": "",
    "": "",
  });
});

Deno.test("where a glob differs from bash on purpose", async () => {
  using dir = tempDir();
  plant(dir.path, { "a/b.ts": "", "a/link": "-> ../c", "c/d.ts": "" });
  await assertFinds(dir.path, {
    "{a,a,./a}/{*,b}.ts": "a/b.ts",
    "a/*.{ts}": "a/b.ts",
    "a/**": "a/b.ts a/link",
    "a/**/*.ts": "a/b.ts",
    "a/*!(b.ts)": "a/b.ts a/link",
  });
});

Deno.test("a link is entered by any part but **, and by that too with followSymlinks", async () => {
  using dir = tempDir();
  plant(dir.path, { "pkg/a/linked": "-> ../../real", "real/x.ts": "", "real/up": "-> ..", "loop": "-> loop" });
  await assertFinds(dir.path, {
    "pkg/*/linked/*.ts": "pkg/a/linked/x.ts",
    "pkg/*/*/*.ts": "pkg/a/linked/x.ts",
    "pkg/a/*/": "pkg/a/linked",
    "**/*.ts": "real/x.ts",
    "loop/*": "",
    "loop": "loop",
  });
  await assertFinds(dir.path, {
    "**/*.ts": "pkg/a/linked/x.ts real/x.ts",
    "*/up/*/x.ts": "real/up/real/x.ts",
    "*/up/**/x.ts": "real/up/pkg/a/linked/x.ts real/up/real/x.ts",
  }, { followSymlinks: true });
});

Deno.test("a glob lists only the folders that can match, and needs no permission above them", async () => {
  using dir = tempDir();
  plant(dir.path, { "src/a/x.js": "", "src/b/x.js": "", "lib/b/y.js": "", "lib/b/deep/z.js": "", "other/": "" });
  const { readDir } = Deno;
  using listing = stub(Deno, "readDir", (path) => readDir(path));
  await assertFinds(dir.path, { "{src/a,lib/b}/*.js": "lib/b/y.js src/a/x.js" });
  assertEquals(listing.calls.map(({ args }) => args[0]), [dir("lib/b"), dir("src/a")]);
  const source = `
    import * as Stream from "@penstock/fp/io/stream";
    for (const pattern of ["${dir("src/a")}/*", "src/a/*"]) {
      console.log(Either.getOrThrow(await Stream.collect(File.glob(pattern))).length);
    }`;
  assertEquals((await script(source, [`--allow-read=${dir("src/a")}`], { cwd: dir.path }).ended).stdout, "1\n1\n");
});

Deno.test("a pattern past a limit is refused, and one at the limit works", async () => {
  for (
    const [pattern, why] of [
      ["{1..10001}", "10000 patterns"],
      ["{1..999999999999999999}", "10000 patterns"],
      ["{a,b}".repeat(10_000), "10000 patterns"],
      [`{1..9999}${"x".repeat(200)}`, "1000000 characters"],
      ["{a,".repeat(50_000) + "}".repeat(50_000), "32 deep"],
      ["+(".repeat(50_000) + ")".repeat(50_000), "32 deep"],
    ]
  ) assert(assertThrows(() => File.glob(pattern), RangeError, why).message.length < 300);
  assertThrows(() => File.glob("[[:vowel:]]"), TypeError, "xdigit");
  using dir = tempDir();
  plant(dir.path, { 10000: "" });
  await assertFinds(dir.path, { "{1..10000}*": "10000" });
});

Deno.test("patterns that make a backtracking matcher run for ever come to an end", async () => {
  using dir = tempDir();
  const [long, deep] = ["a".repeat(200), "a/".repeat(40)];
  plant(dir.path, { [long]: "", [deep]: "" });
  await assertFinds(dir.path, {
    [`${"*a".repeat(60)}*b*`]: "",
    [`${"*a".repeat(60)}*`]: long,
    [`${"+(".repeat(30)}a|aa${")".repeat(30)}[b]`]: "",
    [`${"!(*".repeat(30)}a${")".repeat(30)}[b]`]: "",
    [`${"*(a)".repeat(60)}[b]`]: "",
    [`${"**/a/".repeat(20)}b`]: "",
    ["[{(".repeat(30_000)]: "",
  });
});

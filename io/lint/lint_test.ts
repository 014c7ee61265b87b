import plugin from "@penstock/fp/io/lint";
import { assertEquals, assertStringIncludes } from "@std/assert";
import { ROOT, tempDir } from "../../tests/_helpers.ts";
import { deno } from "../../tests/_process.ts";

const IMPORTS =
  `import { Either, File, flow, Http, IO, pipe } from "@penstock/fp";\nimport * as Stream from "@penstock/fp/io/stream";\n`;

/** The text of each report, with its fix applied if it has one. */
function reports(code: string, imports = IMPORTS, file = "/project/main.ts") {
  const source = imports + code;
  return Deno.lint.runPlugin(plugin, file, source).map(({ range, fix }) => {
    const [first] = fix ?? [];
    return first
      ? source.slice(range[0], first.range[0]) + first.text + source.slice(first.range[1], range[1])
      : `(no fix) ${source.slice(...range)}`;
  });
}

Deno.test("a dropped effect is reported, with the fix that its place allows", () => {
  for (
    const [code, ...expected] of [
      [`/* é🌊 */ File.remove("a");`, `await File.remove("a")`],
      [`async function f() { IO.sleep(1); }`, "await IO.sleep(1)"],
      [`IO.fn(function* () { if (a) IO.fail(1); });`, "yield* IO.fail(1)"],
      [`IO.fn(function* () { return IO.fail(1); });`, "yield* IO.fail(1)"],
      [`IO.fn(function* () { a && IO.fail(1); });`, "(yield* IO.fail(1))"],
      [`a ? IO.sleep(1) : IO.sleep(2) as X;`, "(await IO.sleep(1))", "(await IO.sleep(2) as X)"],
      [`IO.sleep(1) as X;`, "await IO.sleep(1) as X"],
      [
        `class A { static { IO.sleep(1); } } namespace N { IO.sleep(2); }`,
        "(no fix) IO.sleep(1)",
        "(no fix) IO.sleep(2)",
      ],
      [`function* own() { IO.sleep(1); }`, "(no fix) IO.sleep(1)"],
      [`IO.fn(function* () { const later = IO.sleep(1); return later; });`, "(no fix) later"],
      [`IO.fn(function* () { const later = IO.sleep(1); return a ? later : b; });`, "(no fix) later"],
      [`IO.fn(function* () { return Http.get(a), Http.get(b); });`, "(no fix) Http.get(a)"],
      [`async function f() { on(() => { IO.sleep(1); }); }`, "(no fix) IO.sleep(1)"],
      [`pipe(request, Http.readJson());`, "await pipe(request, Http.readJson())"],
      [`pipe(lines, Stream.take(1), Stream.collect);`, "await pipe(lines, Stream.take(1), Stream.collect)"],
      [`IO.retry()(job);`, "await IO.retry()(job)"],
      [`const save = IO.fn(function* () {}); save();`, "await save()"],
      [`const save = flow(String, File.remove); pipe(1, save);`, "await pipe(1, save)"],
      [`const save = () => File.remove("a"); const job = save(); job;`, "await job"],
      [`save(); export function save(): IO<never, void> { return x; }`, "await save()"],
      [`paths.forEach((path) => File.remove(path));`, "(no fix) (path) => File.remove(path)"],
      [`Http.post("/a");`, `(no fix) Http.post("/a")`],
      [`await pipe(Http.post("/a"), Http.jsonBody(1));`, `(no fix) pipe(Http.post("/a"), Http.jsonBody(1))`],
      [`IO.fn(function* () { try { if (a) yield* job; } catch { yield* other; } });`, "(no fix) yield* job"],
      [`IO.fn(function* () { const a = yield job; });`, "yield* job"],
      [`Either.gen(function* () { yield a; yield; });`, "yield* a", "(no fix) yield"],
    ]
  ) assertEquals(reports(code), expected, code);
});

Deno.test("a command that nothing reads is reported, and so is a reader's IO that nothing runs", () => {
  const imports = `${IMPORTS}import * as Process from "@penstock/fp/io/process";\nconst { cmd } = Process;\n`;
  for (
    const [code, ...expected] of [
      ["cmd`git push`;", "(no fix) cmd`git push`"],
      ["await Process.cmd`git push`;", "(no fix) Process.cmd`git push`"],
      ["const git = (args) => cmd`git ${args}`; await git([]);", "(no fix) git([])"],
      ["await pipe(cmd`ls`, Process.cwd(dir));", "(no fix) pipe(cmd`ls`, Process.cwd(dir))"],
      ["await pipe(ls, Process.readLines());", "(no fix) pipe(ls, Process.readLines())"],
      ["pipe(cmd`ls`, Process.run());", "await pipe(cmd`ls`, Process.run())"],
      ["IO.fn(function* () { Process.readFull()(ls); });", "yield* Process.readFull()(ls)"],
      ["const ls = cmd`ls`; await pipe(ls, Process.readText()); other`ls`; (cmd) => { cmd`ls`; };"],
    ]
  ) assertEquals(reports(code, imports), expected, code);
  const [{ message, hint }] = Deno.lint.runPlugin(plugin, "/main.ts", `${imports}await cmd\`ls\`;`);
  assertEquals(message, "This command is built, but nothing reads it");
  assertStringIncludes(hint!, "Process.run()");
});

Deno.test("named, renamed and namespace imports are followed, from JSR, a URL and a path", () => {
  for (
    const [imports, call] of [
      [`import { File as F } from "jsr:@penstock/fp@^0.1";`, "F.remove()"],
      [`import * as P from "@penstock/fp";`, `P.File["remove"]()`],
      [`import * as P from "@penstock/fp"; const { File: F } = P; const { remove } = F;`, "remove()"],
      [`import { remove as rm } from "jsr:@penstock/fp@1/file";`, "rm()"],
      [`import * as K from "@penstock/fp/http/kube"; const drop = K.delete;`, "drop()"],
      [`import { File } from "https://example.com/penstock@1/mod.ts";`, "File.remove()"],
      [`import { execute } from "https://example.com/a/penstock/main/io/sql/mod.ts";`, "execute()"],
      [`import * as F from "../file/mod.ts";`, "F.remove()"],
    ]
  ) assertEquals(reports(`${call};`, imports, `${ROOT}examples/a.ts`), [`await ${call}`], imports);
});

Deno.test("what is run, kept, shadowed or somebody else's is left alone", () => {
  for (
    const code of [
      `await File.remove("a"); const job = IO.sleep(1); void IO.sleep(1); IO.run(job); IO.main(job);`,
      `function f() { return IO.sleep(1); } pipe(job, IO.run); pipe(1, console.log); IO.sleep(1).then(f);`,
      `const f = async () => IO.sleep(1); f();`,
      `IO.fn(function* () { if (a) return File.readLines(a); return b ? pipe(c, Stream.take(1)) : Http.get(d); });`,
      `await IO.gen(function* () { const lines = File.readLines(a); return b ?? lines; });`,
      `IO.fn(function* () { yield* IO.sleep(1); function* own() { yield 1; } return () => IO.sleep(1); });`,
      `try { IO.fn(function* () { try { yield* job; } finally { f(); } }); } catch { f(); }`,
      `pipe(x, Own.forEach((path) => File.remove(path))); namespace N { const File = y; File.remove(); }`,
      `function f({ File }) { File.remove(); } for (const IO of x) IO.sleep(); { const File = y; File.remove(); }`,
      `function f(g): IO<never, void> { g(); return x; }`,
      `let a = IO.sleep; a = b; a(); const c = d, d = c; c();`,
      `await IO.forEach(paths, File.remove); const step = Stream.forEach(File.remove);`,
    ]
  ) assertEquals(reports(code), [], code);
  for (const from of ["./file/mod.ts", "other", "https://example.com/file/mod.ts"]) {
    assertEquals(reports("remove();", `import { remove } from "${from}";`), []);
  }
});

Deno.test("deno lint loads the plugin, and fixes a file", async () => {
  using dir = tempDir();
  Deno.writeTextFileSync(dir("deno.json"), JSON.stringify({ lint: { plugins: [`${ROOT}io/lint/mod.ts`] } }));
  const source = (keyword: string) => `import { File } from "@penstock/fp";\n\n${keyword}File.writeText("a", "é");\n`;
  Deno.writeTextFileSync(dir("main.ts"), source(""));
  assertStringIncludes((await deno(["lint"], { cwd: dir.path }).ended).stderr, "penstock/no-floating-io");
  await deno(["lint", "--fix"], { cwd: dir.path }).ended;
  assertEquals(Deno.readTextFileSync(dir("main.ts")), source("await "));
});

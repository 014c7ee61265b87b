import { Either, pipe } from "@penstock/fp";
import * as Process from "@penstock/fp/io/process";
import { assert, assertEquals, assertFalse, assertStringIncludes } from "@std/assert";
import fc from "fast-check";
import { failure, SEEDED, tempDir } from "../../tests/_helpers.ts";
import { script } from "../../tests/_process.ts";

const { cmd } = Process;
const errorOf = (command: Process.Command) => failure(pipe(command, Process.readBytes()), "ProcessError");
const complaint = (text: string, ...values: string[]) =>
  errorOf(
    pipe(cmd`sh -c 'cat >&2; exit 1' sh ${values}`, Process.input(new TextEncoder().encode(text))),
  );
/** The part of a message that quotes standard error. */
const quoted = ({ message }: Error) => message.split("\n  ").slice(1);

Deno.test("a failure has the command's own words, its exit and its standard error", async () => {
  const error = await errorOf(cmd`sh -c 'echo one >&2; echo two >&2; exit 3' ${"value"}`);
  assertEquals(JSON.parse(JSON.stringify(error)), {
    _tag: "ProcessError",
    message: "The command `sh -c 'echo one >&2; echo two >&2; exit 3' …` exited with 3:\n  one\n  two",
    program: "sh",
    reason: "Failed",
    code: 3,
    signal: null,
    stderr: "one\ntwo\n",
  });
  const { message, code, signal } = await errorOf(cmd`sh -c 'kill -KILL $$'`);
  assertEquals([message, code, signal], ["The command `sh -c 'kill -KILL $$'` was ended by SIGKILL", 137, "SIGKILL"]);
});

Deno.test("a signal that Deno has no name for is an exit too", { ignore: Deno.build.os !== "linux" }, async () => {
  // Deno never lets go of its record of such a child, so it is started in a process of its own.
  const source = `import { cmd, readText } from "@penstock/fp/io/process";
    const { left } = await pipe(cmd\`sh -c 'kill -40 $$'\`, readText());
    console.log(left.reason + left.code + left.signal);`;
  const { stdout, stderr } = await script(source, ["--allow-run"]).ended;
  assertEquals(stdout.trim(), "Failed168SIG40", stderr);
});

Deno.test("stderr is the last 64 KiB, and the message a few lines that cannot steer a terminal", async () => {
  const text = Array.from({ length: 40_000 }, (_, index) => `line ${index}\n`).join("");
  const long = await complaint(text);
  assertEquals(long.stderr, text.slice(-65_536));
  assertEquals(quoted(long), text.trimEnd().split("\n").slice(-10));
  const wide = await complaint("€".repeat(50_000));
  assertEquals(wide.stderr, "€".repeat(21_845));
  assert(wide.message.length < 2_100);
  assertEquals(quoted(await complaint("\x1b[31mred\x1b[0m\r\n\n\x1b]0;title\x07")), ["red", "\\u001b]0;title\\u0007"]);
});

Deno.test("a value that stderr echoes is in neither the message, the log nor the JSON", async () => {
  const error = await errorOf(
    pipe(
      cmd`sh -c 'echo "bad $1, $KEY and $(cat)" >&2; exit 1' sh ${"hunter2"}`,
      Process.env({ KEY: "swordfish" }),
      Process.input("opensesame\n"),
    ),
  );
  assertEquals([quoted(error), error.stderr], [["bad …, … and …"], "bad hunter2, swordfish and opensesame\n"]);
  const wrapped = Either.wrapError("Logging in")(error);
  for (const shown of [error, wrapped].flatMap((each) => [Deno.inspect(each), JSON.stringify(each)])) {
    assertFalse(/hunter2|swordfish|opensesame/.test(shown), shown);
  }
});

Deno.test("a value is hidden when it is echoed in part, by the line, escaped, overlapping or cut", async () => {
  for (
    const [printed, hidden, ...values] of [
      ["no user hunter2", "no user …", "--password=hunter2"],
      ["hunter2 refused", "… refused", "postgres://ada:hunter2@db/shop"],
      ["no \x1b[1mhun\x1b[0mter2", "no …", "hunter2"],
      ["hunter2 refused", "… refused", "ada:hunter2"],
      ["token hunter2", "token …", "Authorization: Bearer hunter2"],
      ["at MIIEvQ here", "at … here", "-----BEGIN-----\nMIIEvQ\n-----END-----"],
      ['got "a\\"b\\\\c"', 'got "…"', 'a"b\\c'],
      ["no 'hunter'$'\\303\\251''swordfish'", "no '…'$'\\303\\251''…'", "hunteréswordfish"],
      ["GET /?k=a%20b%26c", "GET /?k=…", "a b&c"],
      ["<abcdefgh>", "<…>", "abcdef", "cdefgh"],
      ["a bad pin: 123 in 1234", "a bad pin: … in 1234", "--pin", "123", "a", ""],
      ["no domain for main: true", "no domain for main: true", "main", "--force=true"],
      ["abc refused", "… refused", "--password=abc"],
      [`${"0123456789".repeat(7_000)}!`, "…", `${"0123456789".repeat(7_000)}!`],
    ]
  ) assertEquals(quoted(await complaint(printed, ...values)), [hidden]);

  const secret = fc.string({ unit: "grapheme", minLength: 6 }).filter((text) => !/[\0…]/.test(text));
  await fc.assert(
    fc.asyncProperty(secret, async (value) => {
      assertEquals(quoted(await complaint(`…${value.trim()}…`, value)).join().replaceAll("…", ""), "");
    }),
    { ...SEEDED, numRuns: 40 },
  );
});

Deno.test("a missing program, interpreter or folder, and a file that cannot run, each name the right one", async () => {
  using dir = tempDir();
  Deno.writeTextFileSync(dir("orphan"), "#!/no/such/shell -e\n", { mode: 0o755 });
  Deno.writeTextFileSync(dir("dos"), "#!/bin/sh\r\n", { mode: 0o755 });
  Deno.writeTextFileSync(dir("plain"), "#!/bin/sh\n");
  for (
    const [command, reason, words] of [
      [cmd`no-such-program`, "NotFound", 'the program "no-such-program" is not in the PATH'],
      [pipe(cmd`./gone`, Process.cwd(dir.path)), "NotFound", 'the program "./gone" does not exist'],
      [cmd`${dir("plain/below")}`, "NotFound", `the program "${dir("plain/below")}" does not exist`],
      [cmd`${dir("orphan")}`, "NotFound", `the interpreter "/no/such/shell" that "${dir("orphan")}" needs`],
      [pipe(cmd`dos`, Process.env({ PATH: dir.path })), "NotFound", "LF line ends"],
      [pipe(cmd`true`, Process.cwd(dir("gone"))), "NoFolder", `the folder "${dir("gone")}" does not exist`],
      [pipe(cmd`./plain`, Process.cwd(dir("gone"))), "NoFolder", "does not exist"],
      [pipe(cmd`true`, Process.cwd(dir("plain"))), "NoFolder", "is a file"],
      [cmd`${dir("plain")}`, "PermissionDenied", "may execute"],
      [cmd`${dir.path}`, "PermissionDenied", "may execute"],
      [cmd`true ${"x".repeat(3e6)}`, "Other", "Process.input()"],
      [cmd`${dir("my tools/gone")}`, "NotFound", `the program "${dir("my tools/gone")}" does not exist`],
      [cmd`${"/bin/login hunter2"}`, "NotFound", "use an array"],
      [cmd`${"/bin/curl https://hunter2@host/a"}`, "NotFound", "use an array"],
      [cmd`${"curl -u hunter2"}`, "NotFound", "use an array"],
    ] as const
  ) {
    const error = await errorOf(command);
    assertEquals([error.reason, error.code], [reason, null], error.message);
    assertStringIncludes(error.message, words);
    assertFalse(error.message.includes("hunter2"));
  }
});

Deno.test("a grant of one program is enough, and what needs more names the flag", async () => {
  const source = `import { cmd, cwd, env, readText } from "@penstock/fp/io/process";
    const clean = env({ LD_LIBRARY_PATH: "" });
    for (const io of [
      pipe(cmd\`sleep 0\`, clean, readText()),
      pipe(cmd\`sleep 60\`, clean, readText(), IO.timeout(10)),
      pipe(cmd\`sleep 0\`, clean, cwd("/no/such/folder"), readText()),
      pipe(cmd\`echo\`, clean, readText()),
      pipe(cmd\`sleep 0\`, clean, readText({ group: true })),
      pipe(cmd\`sleep 0\`, readText()),
    ]) {
      const { _tag, left } = await io;
      console.log(left?.reason ?? left?._tag ?? _tag, left?.reason === "NotCapable" ? left.message : "");
    }`;
  const { stdout, stderr } = await script(source, ["--allow-run=sleep"], { env: { LD_LIBRARY_PATH: "/lib" } }).ended;
  assertEquals(stdout.trim().split(/ *\n/), [
    "Right",
    "TimeoutError",
    "NoFolder",
    'NotCapable Cannot run `echo`: Deno may not run "echo". Run with --allow-run=echo',
    "NotCapable Cannot run `sleep 0`: { group: true } needs --allow-run with no list of programs, and no --deny-run",
    'NotCapable Cannot run `sleep 0`: while LD_LIBRARY_PATH is set, Deno needs --allow-run with no list. Unset it, or give it "" with Process.env()',
  ], stderr);
});

Deno.test("a failure quotes stdout if stderr is empty, and leaves short plain values alone", async () => {
  const printed = "app.ts:1:1 expected true, for KEY abc";
  const compiler = cmd`sh -c 'echo "app.ts:1:1 expected true, for KEY abc"; exit 2'`;
  const plain = await errorOf(pipe(compiler, Process.env({ CI: "true", FORCE_COLOR: 1 })));
  assertEquals([quoted(plain), plain.toJSON().stdout], [[printed], `${printed}\n`]);
  const keyed = await errorOf(pipe(compiler, Process.env({ API_KEY: "abc" })));
  assertEquals([quoted(keyed), keyed.stdout], [[printed.replace("abc", "…")], `${printed}\n`]);
  assertFalse("stdout" in keyed.toJSON());
});

Deno.test("a failure quotes the start of what was printed as well as its end", async () => {
  const source = `(function down(n) { if (n === 0) throw new Error("no " + "price"); down(n - 1) })(20)`;
  const lines = quoted(await errorOf(cmd`node -e ${source}`));
  assert(lines.includes("Error: no price") && lines.at(-1)!.startsWith("Node.js"), lines.join("\n"));
});

// Runs each example in an empty folder, with just the permissions that its first line asks for.
// With names as arguments, it runs only those.

import { File, IO } from "@penstock/fp";
import { fromFileUrl } from "@std/path";

const SHEBANG = "#!/usr/bin/env -S deno ";
const folder = new URL("../examples/", import.meta.url);

/** An example is a file in `examples/`, or the `main.ts` of a folder there. */
const examples = [...Deno.readDirSync(folder)]
  .filter(({ name }) => !name.startsWith("_") && !name.endsWith("_test.ts"))
  .map(({ name, isDirectory }) => ({
    name: name.replace(/\.ts$/, ""),
    path: fromFileUrl(new URL(isDirectory ? `${name}/main.ts` : name, folder)),
  }))
  .sort((a, b) => a.name.localeCompare(b.name));

const runExample = IO.fn(function* (name: string) {
  const path = examples.find((example) => example.name === name)?.path;
  if (!path) {
    return yield* IO.fail(`There is no example "${name}". Try ${examples.map((each) => each.name).join(", ")}`);
  }
  const [firstLine = ""] = (yield* File.readText(path)).split("\n", 1);
  if (!firstLine.startsWith(SHEBANG)) return yield* IO.fail(`${path} must start with "${SHEBANG}run"`);
  const args = firstLine.slice(SHEBANG.length).split(" ");

  console.log(`\n── ${name}: deno ${args.join(" ")}\n`);
  const { success } = yield* File.withTempDir((cwd) => {
    const command = new Deno.Command(Deno.execPath(), { args: [...args, "--quiet", "--no-prompt", path], cwd });
    return IO.uncancellable(IO.promise(() => command.spawn().status));
  });
  if (!success) return yield* IO.fail(`The example "${name}" failed`);
});

await IO.main(IO.forEach(Deno.args.length > 0 ? Deno.args : examples.map(({ name }) => name), runExample));

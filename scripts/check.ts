// Type-checks the source, with its doc examples and its exact-type assertions, and lints the doc comments.

import { walk } from "@std/fs/walk";
import { fromFileUrl } from "@std/path";
import config from "../deno.json" with { type: "json" };

const root = fromFileUrl(new URL("..", import.meta.url));
const files = await Array.fromAsync(
  walk(root, { includeDirs: false, exts: [".ts", ".md"], skip: [/[/\\](\.cache|\.git|reference)$/] }),
);
const source = files.map(({ path }) => path.slice(root.length)).filter((path) =>
  !/^tests\b|_test\.ts$|\.d\.ts$/.test(path)
);

for (const args of [["check", "--quiet", "--doc", ...source], ["doc", "--lint", ...Object.values(config.exports)]]) {
  const { code } = await new Deno.Command(Deno.execPath(), { args, cwd: root }).spawn().status;
  if (code !== 0) Deno.exit(code);
}

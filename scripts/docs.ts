// Builds the HTML reference of every entry point.

import { walk } from "@std/fs/walk";
import config from "../deno.json" with { type: "json" };

const root = new URL("..", import.meta.url);
const args = ["doc", "--html", `--name=${config.name}`, "--output=reference", ...Object.values(config.exports)];
const { code } = await new Deno.Command(Deno.execPath(), { args, cwd: root }).spawn().status;
if (code !== 0) Deno.exit(code);

const modules = Object.keys(config.exports).map((entry) => entry.replace("./", ""));

/** `deno doc` names a module by its folder, which is not what a user imports. */
function withImports(page: string): string {
  return page.replace(
    /import (\{ \w+ \}|\* as mod) from &quot;([\w./]+)&quot;/g,
    (line, what: string, module: string) => {
      if (!modules.includes(module)) return line;
      // `delete` is a keyword, and can be reached only through its module.
      const names = what === "{ delete }" ? "* as mod" : what;
      return `import ${names} from &quot;${config.name}${module === "." ? "" : `/${module}`}&quot;`;
    },
  );
}

/** Its front page is that of the root module, and leads to no other. */
function withModules(page: string): string {
  const links = modules.slice(1).map((module) =>
    `<li><a href="${module}/index.html">${config.name}/${module}</a></li>`
  );
  return page.replace(
    "</main>",
    `<section class="markdown"><h2>Modules</h2><ul>${links.join("")}</ul></section></main>`,
  );
}

for await (const { path } of walk(new URL("reference", root), { exts: [".html"] })) {
  Deno.writeTextFileSync(path, withImports(Deno.readTextFileSync(path)));
}
const front = new URL("reference/index.html", root);
Deno.writeTextFileSync(front, withModules(Deno.readTextFileSync(front)));

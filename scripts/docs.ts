// Builds the HTML reference of every entry point.

import config from "../deno.json" with { type: "json" };

const args = ["doc", "--html", `--name=${config.name}`, "--output=reference", ...Object.values(config.exports)];
const { code } = await new Deno.Command(Deno.execPath(), { args, cwd: new URL("..", import.meta.url) }).spawn().status;
Deno.exit(code);

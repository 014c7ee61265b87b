// The hosts other than Deno, and bundles for them.

import { assertEquals } from "@std/assert";
import config from "../../deno.json" with { type: "json" };
import { ROOT } from "../_helpers.ts";
import { deno, spawn } from "../_process.ts";

const FOLDER = `${ROOT}.cache/hosts`;
const isArm = Deno.build.arch === "aarch64";
const NODE = `node-${Deno.build.os}-${isArm ? "arm64" : "x64"}`;
const BUN = `@oven/bun-${Deno.build.os}-${isArm ? "aarch64" : "x64"}`;

/** Where a bundle finds `pg`. */
export const NODE_MODULES = `${FOLDER}/node_modules`;

/** The binaries of a current Node and Bun, which come from npm. */
export const CURRENT_HOSTS = { "Node 26": `${NODE_MODULES}/${NODE}/bin/node`, "Bun": `${NODE_MODULES}/${BUN}/bin/bun` };

export async function installHosts() {
  const packages = [`${NODE}@26.10.0`, `${BUN}@1.5.0`, config.imports.pg.replace("npm:", "")];
  const flags = ["--prefix", FOLDER, "--ignore-scripts", "--no-audit", "--no-fund", "--prefer-offline"];
  const { code, stderr } = await spawn("npm", ["install", ...flags, ...packages]).ended;
  assertEquals(code, 0, stderr);
}

/** Bundles a file of this folder. */
export async function bundle(name: string, output: string, ...flags: string[]) {
  const args = ["bundle", ...flags, `--output=${output}`, `tests/portable/${name}`];
  const { code, stderr } = await deno(args, { cwd: ROOT }).ended;
  assertEquals(code, 0, stderr);
}

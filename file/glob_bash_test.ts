import { File } from "@penstock/fp";
import { assert, assertEquals } from "@std/assert";
import fc from "fast-check";
import { SEEDED, tempDir } from "../tests/_helpers.ts";
import { spawn } from "../tests/_process.ts";
import { pathsIn, plant } from "../tests/_trees.ts";

const NAMES = ["a", "b", "ab", "aab", ".a", "a.b", "a.d.b", "B", "1", "01", "02", "é", "🌊", "[a]", "a b", "a-b", "*"];

const series = (part: fc.Arbitrary<string>, separator: string, minLength: number, maxLength: number) =>
  fc.array(part, { minLength, maxLength }).map((parts) => parts.join(separator));

const escaped = fc.constantFrom(...NAMES).map((name) => name.replace(/[[\]* ]/g, "\\$&"));
const wildcard = fc.constantFrom(
  ...String.raw`* * * ? ? [ab] [!a] [^.] [a-z] []a] [a-] [\[] [[:digit:]] [[:alpha:]] [![:upper:]]`.split(" "),
);
const { part } = fc.letrec<{ part: string; group: string }>((tie) => ({
  part: fc.oneof({ maxDepth: 2 }, fc.oneof(wildcard, wildcard, fc.constantFrom("a", "b", ".b"), escaped), tie("group")),
  group: fc.tuple(fc.constantFrom(..."?*+@!"), series(series(tie("part"), "", 1, 2), "|", 1, 3))
    .map(([kind, choices]) => `${kind}(${choices})`),
}));
const sequence = fc.constantFrom("{1..2}", "{01..3}", "{02..0..2}", "{b..a}", "{a..b}{,b}", "{,.}a");
const segment = fc.oneof(fc.constantFrom("*", "**", "**"), escaped, sequence, part, series(part, "", 1, 3));
const path = series(segment, "/", 1, 3);
const braces = (inner: fc.Arbitrary<string>) => series(inner, ",", 2, 3).map((choices) => `{${choices}}`);
const pattern = fc.tuple(
  fc.constantFrom("", "", "./"),
  fc.oneof(path, path, series(fc.oneof(segment, braces(fc.oneof(path, braces(segment)))), "/", 1, 2)),
  fc.constantFrom("", "", "", "/"),
).map((pieces) => pieces.join(""))
  // bash misses matches where a group that follows a star has to match nothing.
  .filter((text) => !/\*[?*]*[?*+@!]\(/.test(text));

const tree = fc.array(fc.array(fc.constantFrom(...NAMES), { minLength: 1, maxLength: 4 }), {
  minLength: 20,
  maxLength: 40,
  size: "max",
});

/** What bash finds for each pattern. A word with no wildcard is given back even if nothing is there, so it is tested. */
async function bashFinds(cwd: string, patterns: string[]) {
  const lines = patterns.map((text) => `show ${text}`);
  const show = String.raw`show() { for p; do [[ -e $p || -L $p ]] && printf '%s\t' "$p"; done; echo; }`;
  const options = ["globstar", "dotglob", "extglob", "nullglob"].flatMap((option) => ["-O", option]);
  const { stdout, stderr } = await spawn("bash", [...options, "-c", [show, ...lines].join("\n")], {
    cwd,
    env: { LC_ALL: "C.UTF-8" },
  }).ended;
  assertEquals(stderr, "");
  const plain = (found: string) => found.replace(/^\.\//, "").replace(/\/+$/, "").replace(/\/+/g, "/");
  return stdout.split("\n").map((line) => [...new Set(line.split("\t").map(plain).filter(Boolean))].sort());
}

Deno.test("a glob finds what bash finds, over generated trees and patterns", async () => {
  const { seed } = SEEDED;
  let withMatches = 0;
  for (const [round, paths] of fc.sample(tree, { seed, numRuns: 8 }).entries()) {
    using dir = tempDir();
    const files = paths.map((names) => names.join("/"));
    const leaves = files.filter((file) => !files.some((other) => other.startsWith(`${file}/`)));
    // Half of the trees have links, and then no `**`, which bash lets into a link in some places and not in others.
    const hasLinks = round % 2 === 1;
    const contentOf = (index: number) => hasLinks && index % 3 === 0 ? `-> ${dir(paths[index][0])}` : "";
    plant(dir.path, Object.fromEntries([...new Set(leaves)].map((leaf, index) => [leaf, contentOf(index)])));
    const patterns = fc.sample(pattern, { seed: seed + round, numRuns: 150 })
      .map((text) => hasLinks ? text.replace(/\*\*+/g, "*") : text)
      // In bash a final `**` also matches the folder before it.
      .map((text) => /\*\*[^/]*\/?$|\*\*.*\}\/?$/.test(text) ? `${text.replace(/\/$/, "")}/*` : text);
    const expected = await bashFinds(dir.path, patterns);
    for (const [index, text] of patterns.entries()) {
      const found = await pathsIn(dir.path, File.glob(text, { root: dir.path }));
      assertEquals(found.sort(), expected[index], `${text} in ${leaves.join(", ")}`);
      if (found.length > 0) withMatches++;
    }
  }
  assert(withMatches > 400, `only ${withMatches} patterns had a match`);
});

import { fromFileUrl } from "@std/path";
import { type Comparison, type Measured, median } from "./_comparison.ts";

const CHILD = fromFileUrl(new URL("_child.ts", import.meta.url));

/** Gives each contender's median over its processes. They take turns, so that a slow minute is shared among them. */
export async function runComparison(
  suite: string,
  index: number,
  comparison: Comparison,
): Promise<Map<string, number>> {
  await using stack = new AsyncDisposableStack();
  const dir = stack.adopt(await Deno.makeTempDir(), (path) => Deno.remove(path, { recursive: true }));
  const fixture = await comparison.fixture?.(dir, stack) ?? dir;
  const values = new Map(Object.keys(comparison.contenders).map((name) => [name, [] as number[]]));
  // V8 goes on enlarging its space for new objects in a long run, up to a bound, and that would pass for a leak.
  const flags = comparison.unit === "MB" ? ["--v8-flags=--max-semi-space-size=4"] : [];
  let expected: string | undefined;

  for (let round = comparison.rounds ?? 5; round > 0; round--) {
    for (const [name, seen] of values) {
      const args = ["run", "--quiet", "-A", ...flags, CHILD, suite, `${index}`, name, fixture];
      const { success, stdout } = await new Deno.Command(Deno.execPath(), { args, stderr: "inherit" }).output();
      if (!success) throw new Error(`${comparison.title}: ${name} failed`);
      const { value, result }: Measured = JSON.parse(new TextDecoder().decode(stdout));
      const actual = JSON.stringify(result);
      if (actual === undefined || actual !== (expected ??= actual)) {
        throw new Error(`${comparison.title}: ${name} gave ${actual}, and not ${expected}`);
      }
      seen.push(value);
    }
  }
  return new Map([...values].map(([name, seen]) => [name, median(seen)]));
}

// Runs one contender, and prints what it measured.

import type { Comparison } from "./_comparison.ts";

const [suite, index, name, fixture] = Deno.args as [string, string, string, string];
const { comparisons }: { comparisons: Comparison[] } = await import(`./${suite}.ts`);
console.log(JSON.stringify(await comparisons[Number(index)]!.contenders[name]!(fixture)));

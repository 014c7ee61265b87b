import type { Comparison, Goal } from "./_comparison.ts";

/** A comparison with its medians, ours first. */
export interface Outcome {
  readonly comparison: Comparison;
  readonly medians: ReadonlyMap<string, number>;
}

export function figure(value: number): string {
  return value.toLocaleString("en-US", { maximumSignificantDigits: 3 });
}

function verdict({ comparison, medians }: Outcome, { of, atMost, atLeast }: Goal, withMark: boolean): string {
  const [ours] = medians.values();
  const best = of?.toSorted((a, b) => (medians.get(a)! - medians.get(b)!) * (atLeast ? -1 : 1))[0];
  const value = best === undefined ? ours! : ours! / medians.get(best)!;
  const met = value <= (atMost ?? Infinity) && value >= (atLeast ?? 0);
  const measured = best === undefined ? `${figure(value)} ${comparison.unit}` : `${figure(value)} × ${best}`;
  if (!withMark || (atMost === undefined && atLeast === undefined)) return measured;
  return `${measured} (${atLeast ? `≥ ${atLeast}` : `≤ ${atMost}`}: ${met ? "met" : "**missed**"})`;
}

export const TABLE_HEAD = "| Work | Medians | Ours against the goal |\n| --- | --- | --- |";

/** One row of a Markdown table. `withMarks` adds each goal, and whether it was met. */
export function row(outcome: Outcome, withMarks: boolean): string {
  const { title, unit, goals = [] } = outcome.comparison;
  const medians = [...outcome.medians].map(([name, value]) => `${name} ${figure(value)}`).join(", ");
  return `| ${title}, ${unit} | ${medians} | ${goals.map((goal) => verdict(outcome, goal, withMarks)).join("; ")} |`;
}

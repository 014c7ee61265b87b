import { escape } from "@std/html/entities";
import { figure, type Outcome } from "./_report.ts";

const [WIDTH, LABELS, BARS, ROW] = [820, 190, 500, 20];

/** Draws a group of bars for each outcome, as SVG. Each group has its own scale. */
export function chart(outcomes: readonly Outcome[]): string {
  const shapes: string[] = [];
  let y = 0;
  const text = (x: number, content: string, more = "") =>
    shapes.push(`<text x="${x}" y="${y}"${more}>${escape(content)}</text>`);

  for (const { comparison: { title, unit }, medians } of outcomes) {
    y += ROW * 1.5;
    text(10, `${title.replaceAll("`", "")} (${unit === "req/s" ? "more" : "less"} is better)`, ' font-weight="bold"');
    for (const [name, value] of medians) {
      y += ROW;
      const width = Math.max(1, Math.round(BARS * value / Math.max(...medians.values())));
      text(LABELS - 8, name, ' text-anchor="end"');
      shapes.push(
        `<rect x="${LABELS}" y="${y - 12}" width="${width}" height="14" fill="${
          name.startsWith("Penstock") ? "#0b6bcb" : "#9aa5b1"
        }" />`,
      );
      text(LABELS + width + 6, `${figure(value)} ${unit}`);
    }
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${
      y + ROW
    }" font-family="sans-serif" font-size="12">`,
    '<rect width="100%" height="100%" fill="white" />',
    ...shapes,
    "</svg>\n",
  ].join("\n");
}

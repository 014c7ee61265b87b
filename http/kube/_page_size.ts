import { MiB } from "../../io/_bytes.ts";

/** The objects on a page, as kubectl asks for them. */
export const USUAL_PAGE = 500;
const LARGEST_PAGE = 5_000;

/**
 * How many objects like these to ask for at once: about 2 MiB of them. The server takes longer for each page of a
 * larger collection, so many small pages cost more than a few larger ones.
 */
export function pageSizeFor(items: readonly unknown[]): number {
  const sample = items.filter((_, index) => index % 16 === 0);
  const fitting = Math.floor(2 * MiB * sample.length / JSON.stringify(sample).length);
  return Math.max(USUAL_PAGE, Math.min(LARGEST_PAGE, fitting));
}

// `accepts` of `@std` refuses `application/json` to a client that asks for `application/json; charset=utf-8`.

import { splitList } from "./header_list.ts";
import { type MimeType, parseMimeType } from "./mime.ts";

interface Range {
  readonly essence: string;
  readonly parameters: readonly (readonly [name: string, value: string])[];
  readonly quality: number;
}

/**
 * The index of the offer that an `Accept` likes best, or -1: by quality, then by how closely it was named, then the
 * first. A charset that an offer does not declare is no obstacle. Nor is any other such parameter, if nothing else fits.
 */
export function bestOffer(accept: string | null, offers: readonly (MimeType | undefined)[]): number {
  if (!accept) return 0;
  const ranges = splitList(accept).flatMap((text) => rangeOf(text) ?? []);
  const best = choose(ranges, offers, (name) => name === "charset");
  return best >= 0 ? best : choose(ranges, offers, () => true);
}

function rangeOf(text: string): Range | undefined {
  const type = parseMimeType(text);
  if (!type) return undefined;
  const all = [...type.parameters];
  const weight = all.findIndex(([name]) => name === "q");
  if (weight < 0) return { essence: type.essence, parameters: all, quality: 1 };
  return { essence: type.essence, parameters: all.slice(0, weight), quality: parseFloat(all[weight]![1]) };
}

function choose(
  ranges: Range[],
  offers: readonly (MimeType | undefined)[],
  mayLack: (name: string) => boolean,
): number {
  const rated = offers.flatMap((offer, index) => {
    // An offer has the quality of the range that names it most closely.
    const [closest] = ranges
      .map((range) => ({ index, quality: range.quality, closeness: offer ? closeness(range, offer, mayLack) : -1 }))
      .filter((match) => match.closeness >= 0)
      .sort((a, b) => b.closeness - a.closeness || b.quality - a.quality);
    return closest && closest.quality > 0 ? [closest] : [];
  });
  return rated.sort((a, b) => b.quality - a.quality || b.closeness - a.closeness)[0]?.index ?? -1;
}

/** How closely a range names an offer. It is negative if it does not. */
function closeness({ essence, parameters }: Range, offer: MimeType, mayLack: (name: string) => boolean): number {
  const wildcards = [offer.essence, offer.essence.replace(/\/.*/, "/*"), "*/*"].indexOf(essence);
  if (wildcards < 0) return -1;
  let agreeing = 0;
  for (const [name, value] of parameters) {
    const declared = offer.parameters.get(name);
    if (declared === undefined ? !mayLack(name) : declared.toLowerCase() !== value.toLowerCase()) return -1;
    if (declared !== undefined) agreeing++;
  }
  return 2 - wildcards + agreeing / (agreeing + 1);
}

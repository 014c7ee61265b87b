// The `Link` header, as appendix B of RFC 8288 reads it.

/** One link, with its target as it was written. */
export interface Link {
  readonly target: string;
  /** Its relation types, in lower case. */
  readonly relations: readonly string[];
  /** What it is a link from, if not from the response. */
  readonly anchor: string | undefined;
  /** Whether it says that it leads to no results, as Sentry's link after the last page does. */
  readonly isEmpty: boolean;
}

const TARGET = /[\t ,]*<([^<>]*)>/y;
const PARAMETER = /[\t ]*;[\t ]*([^\t =;,]*)[\t ]*(?:=[\t ]*(?:"((?:[^"\\]|\\.)*)"|(?!["\t ])([^;,]*)))?/y;

/** Gives the links of a header, and the rest of it from the first place that is no link. */
export function parseLinks(header: string): { readonly links: Link[]; readonly rest: string } {
  const links: Link[] = [];
  let at = 0;
  function match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = at;
    const found = pattern.exec(header);
    if (found) at = pattern.lastIndex;
    return found;
  }
  for (let start = 0, target; (target = match(TARGET)); start = at) {
    const parameters = new Map<string, string>();
    for (let found; (found = match(PARAMETER));) {
      const [, name = "", quoted, bare = ""] = found;
      if (!parameters.has(name.toLowerCase())) {
        parameters.set(name.toLowerCase(), quoted?.replace(/\\(.)/g, "$1") ?? bare);
      }
    }
    if (!match(/[\t ]*(,|$)/y)) return { links, rest: header.slice(start) };
    const relations = parameters.get("rel")?.toLowerCase().match(/[^\t ]+/g) ?? [];
    links.push({
      target: target[1]!,
      relations,
      anchor: parameters.get("anchor"),
      isEmpty: parameters.get("results") === "false",
    });
  }
  return { links, rest: header.slice(at) };
}

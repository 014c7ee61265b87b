// Where in a page the holes of a template are.

const known = /* @__PURE__ */ new WeakMap<TemplateStringsArray, (string | undefined)[]>();

/** Text is safe here, but not markup that has quotes of its own. */
export const QUOTED = "in markup inside an attribute";

/** Whatever is complete: a comment, a script or a style with its content, or any other tag. */
const COMPLETE =
  /<!--[^]*?-->|<(script|style)(?=[\s/>])[^]*?<\/\1\s*>|<(?!(?:script|style)[\s/>])[a-z/](?:[^>"']|"[^"]*"|'[^']*')*>/iy;

/** For each hole of a template, the place that it stands in unless that is between tags. */
export function placesIn(strings: TemplateStringsArray): (string | undefined)[] {
  if (!known.has(strings)) {
    known.set(
      strings,
      strings.slice(1).map((_, index) => placeAfter(strings.slice(0, index + 1).join("x"))),
    );
  }
  return known.get(strings)!;
}

function placeAfter(text: string): string | undefined {
  const opening = /<(?:[a-z/]|!--|$)/gi;
  for (let found; (found = opening.exec(text));) {
    COMPLETE.lastIndex = found.index;
    if (!COMPLETE.test(text)) return placeIn(text.slice(found.index));
    opening.lastIndex = COMPLETE.lastIndex;
  }
}

/** `open` starts with a tag or a comment that has not ended. */
function placeIn(open: string): string | undefined {
  if (open.startsWith("<!--")) return undefined;
  const outsideQuotes = open.replace(/"[^"]*"|'[^']*'/g, " ");
  if (/^[^"']*>/.test(outsideQuotes)) return "in a script or a style";
  const [, attribute, start = ""] = /([^\s=/]+)\s*=\s*["']([^]*)/.exec(outsideQuotes) ?? [];
  if (attribute === undefined) return "in a tag, outside quotes";
  return /^(on|srcdoc$)/i.test(attribute) || /^\s*javascript:/i.test(start) ? `in the attribute ${attribute}` : QUOTED;
}

// Where in a page the holes of a template are.

const known = /* @__PURE__ */ new WeakMap<TemplateStringsArray, (string | undefined)[]>();

/** Whatever is complete: a comment, a script or a style with its content, or any other tag. */
const COMPLETE =
  /<!--[^]*?-->|<(script|style)\b[^]*?<\/\1\s*>|<(?!script\b|style\b)[a-z/](?:[^>"']|"[^"]*"|'[^']*')*>/iy;

/** For each hole of a template, the place that it stands in if escaping is no help there. */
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
  const outsideQuotes = open.replace(/"[^"]*"|'[^']*'/g, "_");
  if (outsideQuotes.includes(">") && !/^[^>]*["']/.test(outsideQuotes)) return "in a script or a style";
  const attribute = /([^\s=]+)\s*=\s*["']/.exec(outsideQuotes)?.[1];
  if (attribute === undefined) return "in a tag, outside quotes";
  return /^(on|srcdoc$)/i.test(attribute) ? `in the attribute ${attribute}` : undefined;
}

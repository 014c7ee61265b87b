// Outside text in a message stays on its line, and cannot steer a terminal.

/** Escapes control characters, line separators and the marks that reorder text. */
export function oneLine(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Quotes text for a message, and cuts it after `most` characters. */
export function quote(text: string | number, most = 300): string {
  const cut = typeof text === "string" && text.length > most;
  return oneLine(JSON.stringify(cut ? `${text.slice(0, most)}…` : text));
}

/** A URL without its user, password, query and fragment. The text need not be a valid URL. */
export function redactUrl(text: string): string {
  const url = URL.parse(text);
  if (url && /^https?:$/.test(url.protocol)) return url.origin + url.pathname;
  // A password may hold a raw `?` or `#`, and a query may hold an `@`. Where both readings are possible, all goes.
  const [, scheme = "", rest = ""] = /^([a-z][a-z\d+.-]*:\/\/|data:)?(.*)$/is.exec(text)!;
  if (scheme.toLowerCase() === "data:") return "data:…";
  const end = rest.search(/[?#]|$/);
  return rest.includes("@", end) ? `${scheme}…` : scheme + rest.slice(rest.lastIndexOf("@") + 1, end);
}

// `Headers` joins the lines of one name with ", ". These take them apart again.

/** A header's values, cut at each comma outside quotes: "get, decode, and split" of the Fetch standard. */
export function splitList(header: string): string[] {
  const values: string[] = [];
  let [from, inQuotes] = [0, false];
  for (let at = 0; at < header.length; at++) {
    if (header[at] === '"') inQuotes = !inQuotes;
    else if (inQuotes && header[at] === "\\") at++;
    else if (!inQuotes && header[at] === ",") {
      values.push(header.slice(from, at));
      from = at + 1;
    }
  }
  return [...values, header.slice(from)].map(trimmed);
}

/** The text without HTTP's white space at its ends, which is less than `trim` takes. */
export function trimmed(text: string): string {
  return /[^\t\n\r ](.*[^\t\n\r ])?/s.exec(text)?.[0] ?? "";
}

/** A header that has one value, which may hold commas. If the same value came several times, it is given once. */
export function singleValue(headers: Headers, name: string): string | null {
  const header = headers.get(name);
  const parts = header?.split(", ") ?? [];
  for (let length = 1; length * 2 <= parts.length; length++) {
    const repeats = parts.length % length === 0 && parts.every((part, index) => part === parts[index % length]);
    if (repeats) return parts.slice(0, length).join(", ");
  }
  return header;
}

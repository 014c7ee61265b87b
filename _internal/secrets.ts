// Servers and programs echo what they were given when they complain, and that may be a secret.

/** A secret shorter than this is hidden only where it stands alone, or `1` and `a` would riddle the text. */
const SHORT = 4;
const IN_WORD = /[\p{L}\p{N}]/u;

/** Puts `mark` wherever the text has one of the secrets. */
export function hideSecrets(text: string, secrets: Iterable<string>, mark = "…"): string {
  // All are found before any is replaced, since they may overlap.
  const found = [...new Set(secrets)].flatMap((secret) => rangesOf(secret, text)).sort((a, b) => a.start - b.start);
  let result = "";
  let copied = 0;
  for (const { start, end } of found) {
    if (start > copied || result === "") result += text.slice(copied, start) + mark;
    copied = Math.max(copied, end);
  }
  return result + text.slice(copied);
}

function rangesOf(secret: string, text: string): { start: number; end: number }[] {
  const ranges = [];
  for (let start = secret ? text.indexOf(secret) : -1; start >= 0; start = text.indexOf(secret, start + 1)) {
    const end = start + secret.length;
    if (!isPartOfMore(secret, text.slice(Math.max(0, start - 6), start), text[end] ?? "")) ranges.push({ start, end });
  }
  return ranges;
}

/** Whether what was found is only a piece of a longer word or number. An escape before it is no part of that. */
function isPartOfMore(secret: string, before: string, after: string): boolean {
  const isAfterEscape = /(%\w\w|\\u\w{4})$/.test(before);
  const neighbours = (isAfterEscape ? "" : before.slice(-1)) + after;
  if (secret.length < SHORT) return IN_WORD.test(neighbours);
  return /^\d+$/.test(secret) && /\d/.test(neighbours);
}

// Integers past 2^53 in JSON, digit for digit. Node 20 gives a reviver no source text and has no `JSON.rawJSON`, so
// neither is used.

/** Whether an integer past 2^53 keeps its digits. */
export interface JsonOptions {
  /**
   * Whether an integer past 2^53 is read as a bigint, and a bigint is written as its digits. A number with a point or
   * an exponent stays a number. The default is `false`.
   */
  readonly bigInts?: boolean | undefined;
}

/** A number as it is written, and where. */
export interface NumberToken {
  readonly token: string;
  readonly offset: number;
}

type Holder = Record<string, unknown>;
type Replacer = (this: Holder, key: string, value: unknown) => unknown;

/** The numbers of valid JSON that are long or large enough for reading to change them. */
export function doubtfulNumbers(text: string): NumberToken[] {
  const found: NumberToken[] = [];
  const doubtful = /\d{16}|\de[+-]?\d{3}/i;
  if (!doubtful.test(text)) return found;
  let inString = false;
  for (const { 0: token, index: offset } of text.matchAll(/\\.|"|-?\d[\d.e+-]{4,}/gi)) {
    if (token === '"') inString = !inString;
    else if (!inString && doubtful.test(token)) found.push({ token, offset });
  }
  return found;
}

/** Whether a number is written as digits alone, and is past 2^53. */
export function isBigInteger({ token }: NumberToken): boolean {
  return /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token));
}

/**
 * Puts bigints for `integers` into `value`, which was parsed from `text`. The text is parsed again with them in quotes,
 * so each is where one value has a number and the other a string, and no string of the data can pass for one.
 */
export function restoreIntegers(value: unknown, text: string, integers: readonly NumberToken[]): unknown {
  let [quoted, from] = ["", 0];
  for (const { token, offset } of integers) {
    quoted += `${text.slice(from, offset)}"${token}"`;
    from = offset + token.length;
  }
  const root = { value };
  const pending: [Holder, Holder][] = [[root, { value: JSON.parse(quoted + text.slice(from)) }]];
  for (let pair; (pair = pending.pop());) {
    const [rounded, exact] = pair;
    for (const key of Array.isArray(rounded) ? rounded.keys() : Object.keys(rounded)) {
      const [ours, theirs] = [rounded[key], exact[key]];
      if (typeof ours === "number" && typeof theirs === "string") rounded[key] = BigInt(theirs);
      else if (typeof ours === "object" && ours !== null) pending.push([ours as Holder, theirs as Holder]);
    }
  }
  return root.value;
}

/** Works as `JSON.stringify`, and writes a bigint as its digits. `replacer` sees every other value. */
export function stringifyBigInts(value: unknown, replacer?: Replacer, indent?: number): string | undefined {
  for (;;) {
    const mark = Math.random().toString(36).slice(2);
    let marked = 0;
    const text: string | undefined = JSON.stringify(value, function (this: Holder, key: string, given: unknown) {
      // Some programs give `BigInt.prototype` a `toJSON`, which has made it a string by now.
      const item = typeof given === "string" && typeof this[key] === "bigint" ? this[key] : given;
      if (typeof item !== "bigint") return replacer ? replacer.call(this, key, item) : item;
      marked++;
      return `${mark}:${item}`;
    }, indent);
    if (marked === 0) return text;
    const written = text!.replace(new RegExp(`"${mark}:(-?\\d+)"`, "g"), (_, digits) => (marked--, digits));
    // Otherwise a string of the data had the mark too.
    if (marked === 0) return written;
  }
}

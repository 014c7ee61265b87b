// Misuse is thrown where the call is written, not when the work runs.

/** Throws unless `ms` is a duration: zero or more, `Infinity` included. */
export function checkDuration(name: string, ms: number): void {
  if (typeof ms !== "number" || !(ms >= 0)) refuse(name, ms, "a number of milliseconds, 0 or more");
}

/** Throws unless `count` is a whole number of at least `least`, or `Infinity`. */
export function checkCount(name: string, count: number, least = 0): void {
  if (!(Number.isInteger(count) || count === Infinity) || count < least) {
    refuse(name, count, `a whole number, ${least} or more`);
  }
}

/** Throws unless `tag` was called as a template tag, on valid text. `what` names that text. */
export function checkTemplate(tag: string, what: string, strings: TemplateStringsArray): void {
  if (!Array.isArray(strings?.raw)) {
    throw new TypeError(`${tag} is a template tag: write ${tag}\`…\`, with no parentheses`);
  }
  // An invalid escape, such as \1, leaves a template with no text.
  if (strings.includes(undefined!)) throw new TypeError(`The ${what} has an invalid escape. Write a backslash as \\\\`);
}

function refuse(name: string, value: unknown, wanted: string): never {
  const isNumber = typeof value === "number";
  throw new (isNumber ? RangeError : TypeError)(`${name} must be ${wanted}, but is ${isNumber ? value : typeof value}`);
}

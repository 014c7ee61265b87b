// Handlebars adds an argument of its own to each call, asks a helper even for `{{title}}`, where a field is meant, and
// does not escape what the helper of a block gives.

interface Options {
  readonly hash: object;
  readonly lookupProperty: (holder: object, name: string) => unknown;
  readonly fn?: (context: unknown) => string;
  readonly inverse: (context: unknown) => string;
}

/** Makes each function a helper of its own name: see {@link forTemplate}. */
export function forTemplates<Name extends string>(functions: Record<Name, Helper>): Record<Name, Helper> {
  const entries = Object.entries<Helper>(functions).map(([name, fn]) => [name, forTemplate(name, fn)]);
  return Object.fromEntries(entries);
}

/** Makes a function work both when called plainly and as a helper of Handlebars. */
export function forTemplate(name: string, fn: Helper): Helper {
  return function (this: unknown, ...args) {
    const options: Options = Object(args.at(-1));
    if (typeof options.lookupProperty !== "function" || !options.hash) return fn(...args);
    if (Object.keys(options.hash).length > 0) {
      throw new TypeError(`Cannot call ${name} with name=value: give its arguments in order`);
    }
    const field = args.length > 1 ? undefined : options.lookupProperty(Object(this), name);
    const isCall = args.length > 1 || (field === undefined && name === "now");
    const value = isCall ? fn(...args.slice(0, -1)) : typeof field === "function" ? field.call(this) : field;
    return options.fn ? section(value, this, options.fn, options.inverse) : value;
  };
}

/** Renders a block for a value, as Handlebars does for a field. */
function section(value: unknown, context: unknown, body: Options["inverse"], otherwise: Options["inverse"]): string {
  const items = value === true
    ? [context]
    : value === false || value === null || value === undefined
    ? []
    : [value].flat();
  return items.length === 0 ? otherwise(context) : items.map((item) => body(item)).join("");
}

/** A function for a template. It converts its arguments, and throws if one does not convert. */
export type Helper = (...args: unknown[]) => unknown;

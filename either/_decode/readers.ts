// How each kind of primitive is read. A reader gives the value, or why not, or `undefined` for a type that it does not take.

export class Why {
  constructor(readonly text: string) {}
}

export interface ValueReader<A> {
  readonly target: string;
  readonly zero: A;
  read(value: unknown): A | Why | undefined;
}

export const DECIMAL = /^[+-]?(\d+(?:\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** The usual number, which is too short to need the checks of a long one. */
const ALWAYS_FITS = /^-?\d{1,15}(\.\d{1,15})?$/;
const UNSAFE = /* @__PURE__ */ new Why("a number cannot hold it exactly");

export const INTEGER: ValueReader<number> = {
  target: "integer",
  zero: 0,
  read(value) {
    // "1.000" is one to some people, and a thousand to others.
    if (typeof value === "string" && !/^[+-]?\d+$/.test(value.trim())) return new Why("write it as digits alone");
    if (typeof value !== "string" && typeof value !== "number" && typeof value !== "bigint") return undefined;
    const number = Number(value) + 0;
    if (Number.isSafeInteger(number)) return number;
    return Math.abs(number) > Number.MAX_SAFE_INTEGER ? UNSAFE : new Why("it is not a whole number");
  },
};

export const UNSIGNED: ValueReader<number> = {
  target: "unsigned integer",
  zero: 0,
  read(value) {
    const integer = INTEGER.read(value);
    return typeof integer === "number" && integer < 0 ? new Why("it is negative") : integer;
  },
};

export const FLOAT: ValueReader<number> = {
  target: "number",
  zero: 0,
  read(value) {
    if (typeof value === "number") return Number.isFinite(value) ? value : new Why("it is not finite");
    if (typeof value !== "string" && typeof value !== "bigint") return undefined;
    if (typeof value === "string" && ALWAYS_FITS.test(value)) return Number(value);
    const text = String(value).trim();
    const [, digits, exponent] = DECIMAL.exec(text) ?? [];
    if (digits === undefined) return new Why("write it as digits, with a point for decimals and no other separator");
    const number = Number(text);
    if (!Number.isFinite(number) || (number === 0 && /[1-9]/.test(digits))) return UNSAFE;
    // A fraction stands for the nearest number, but a long integer is usually an id, of which every digit counts.
    if (exponent || digits.includes(".") || Number.isSafeInteger(number)) return number;
    const size = Math.abs(number);
    return BigInt(size) === BigInt(digits) || String(size) === digits ? number : UNSAFE;
  },
};

export const BOOLEAN: ValueReader<boolean> = {
  target: "boolean",
  zero: false,
  read(value) {
    if (typeof value === "boolean") return value;
    if (typeof value === "number" || typeof value === "bigint") return Number.isNaN(value) ? undefined : Boolean(value);
    if (typeof value !== "string") return undefined;
    if (/^(true|yes|y|on|1)$/i.test(value.trim())) return true;
    return /^(false|no|n|off|0)$/i.test(value.trim()) ? false : new Why("write true or false, yes or no, or on or off");
  },
};

export const TEXT: ValueReader<string> = {
  target: "text",
  zero: "",
  read(value) {
    if (/^(string|number|bigint|boolean)$/.test(typeof value)) return String(value);
    if (value instanceof Date) return Number.isNaN(value.getTime()) ? new Why("it is invalid") : value.toISOString();
    if (!(value instanceof Uint8Array)) return undefined;
    try {
      return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(value);
    } catch {
      return new Why("the bytes are not UTF-8");
    }
  },
};

/** What an object holds besides its fields, and whether those count too. */
export interface Content {
  readonly parts: ArrayLike<unknown>;
  readonly hasFields: boolean;
}

/** The content of an object that is not a collection, or `undefined` if it hides it. */
export function contentOf(value: object): Content | undefined {
  if (value instanceof Error) {
    const { name, message, cause, errors } = value as AggregateError;
    // A DOMException's fields are the runtime's own business.
    return { parts: [name, message, cause, errors], hasFields: !(value instanceof DOMException) };
  }
  const type = Object.prototype.toString.call(value).slice("[object ".length, -1);
  const parts = partsOf(value, type);
  if (parts) return { parts, hasFields: false };
  return type === "Object" || Object.keys(value).length > 0 ? { parts: [], hasFields: true } : undefined;
}

function partsOf(value: object, type: string): ArrayLike<unknown> | undefined {
  if (/^(Date|Number|String|Boolean|BigInt|Symbol)$/.test(type)) return [value.valueOf()];
  if (/^(RegExp|URL|URLSearchParams|Intl\.Locale|Temporal\..*)$/.test(type)) return [String(value)];
  if (/^(Headers|FormData)$/.test(type)) return [...value as Headers];
  if (/^(Shared)?ArrayBuffer$/.test(type)) return new Uint8Array(value as ArrayBuffer);
  if (value instanceof DataView) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
}

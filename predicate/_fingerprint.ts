/** A number that deeply equal values share, and that most others do not. It looks only a few levels down. */
export function fingerprint(value: unknown, depth = 4): number {
  if (typeof value !== "object" || value === null) return typeof value === "function" ? 1 : hash(String(value));
  if (value instanceof Date || value instanceof URL) return hash(String(value.toJSON()));
  if (ArrayBuffer.isView(value) && !(value instanceof DataView)) {
    return hash((value as Uint8Array).subarray(0, 64).join());
  }
  if (depth === 0) return 0;
  if (value instanceof Map || value instanceof Set) {
    return value.size > 16
      ? value.size
      : [...value].reduce<number>((sum, member) => (sum + fingerprint(member, depth - 1)) | 0, 0);
  }
  const isList = Array.isArray(value);
  if (!isList && Object.prototype.toString.call(value) !== "[object Object]") return 0;
  let sum = 0;
  // Added up, since the order of fields does not count. A hole and `undefined` add nothing.
  for (const [key, field] of isList ? value.slice(0, 16).entries() : Object.entries(value).sort(byKey).slice(0, 16)) {
    if (field !== undefined) sum = (sum + hash(`${key}:${fingerprint(field, depth - 1)}`)) | 0;
  }
  return sum;
}

function byKey([a]: [string, unknown], [b]: [string, unknown]): number {
  return a < b ? -1 : 1;
}

/** FNV-1a. */
function hash(text: string): number {
  let result = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) result = Math.imul(result ^ text.charCodeAt(index), 0x01000193);
  return result;
}

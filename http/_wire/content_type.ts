import { parseMediaType } from "./_deps.ts";

/** The media type in lower case, without its parameters. It is empty if there is none. */
export function mediaTypeOf(headers: Headers): string {
  return (headers.get("content-type") ?? "").split(";", 1)[0]!.trim().toLowerCase();
}

/** Whether a media type is `application/json` or one built on it, such as `application/problem+json`. */
export function isJsonType(type: string): boolean {
  return /^(application|text)\/json$|\+json$/.test(type);
}

/** The declared charset, if `TextDecoder` knows it. Otherwise the body has to prove itself as UTF-8. */
export function charsetOf(headers: Headers): string | undefined {
  const type = headers.get("content-type");
  if (!type?.includes(";")) return undefined;
  try {
    const label = parseMediaType(type)[1]?.charset;
    return label ? new TextDecoder(label).encoding : undefined;
  } catch {
    return undefined;
  }
}

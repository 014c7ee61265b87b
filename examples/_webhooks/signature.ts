// A webhook carries the HMAC-SHA256 of its body, as `X-Signature: sha256=HEX`.

import { decodeHex, encodeHex } from "@std/encoding/hex";

const utf8 = (text: string) => new TextEncoder().encode(text);

function keyOf(secret: string): Promise<CryptoKey> {
  return crypto.subtle.importKey("raw", utf8(secret), { name: "HMAC", hash: "SHA-256" }, false, ["sign", "verify"]);
}

/** The header for a body. */
export async function signature(body: string, secret: string): Promise<string> {
  return `sha256=${encodeHex(await crypto.subtle.sign("HMAC", await keyOf(secret), utf8(body)))}`;
}

/** Checks the header of a body, in constant time. */
export async function isSigned(body: BufferSource, header: string | null, secret: string): Promise<boolean> {
  const hex = /^sha256=([\da-f]{64})$/i.exec(header ?? "")?.[1];
  return hex !== undefined &&
    await crypto.subtle.verify("HMAC", await keyOf(secret), decodeHex(hex), body);
}

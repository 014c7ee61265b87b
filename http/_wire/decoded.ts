/**
 * A copy of a response's headers for whoever gets its body next. `fetch` decompresses a body but leaves the headers that
 * say it is compressed. `sent` are the request's headers, if they are known.
 */
export function honestHeaders(response: Response, sent?: ReadonlyMap<string, string>): Headers {
  const headers = new Headers(response.headers);
  const inDeno = "Deno" in globalThis;
  const decodes = inDeno ? /^(gzip|br)$/i : /^(gzip|br|deflate)$/i;
  const keptRaw = inDeno &&
    (response.status === 206 || sent?.has("range") || sent?.get("accept-encoding") === "identity");
  if (response.type !== "default" && !keptRaw && decodes.test(headers.get("content-encoding") ?? "") && response.body) {
    headers.delete("content-encoding");
    headers.delete("content-length");
  }
  return headers;
}

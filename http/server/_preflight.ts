/** The method that a CORS preflight asks about, or `null` if the request is not a preflight. */
export function preflightMethod(request: Request): string | null {
  if (request.method !== "OPTIONS" || !request.headers.has("origin")) return null;
  return request.headers.get("access-control-request-method");
}

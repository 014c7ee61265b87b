import { problem } from "./problem.ts";

/** The answers that mean "not mine", each with the methods that its path does have. A handler's own 404 is not one. */
export const unrouted: WeakMap<Response, ReadonlySet<string>> = /* @__PURE__ */ new WeakMap();

/** A 404, or a 405 if the path has other methods. */
export function noRoute(allowed: Set<string>): Response {
  if (allowed.has("GET")) allowed.add("HEAD");
  const allow = [...allowed].sort().join(", ");
  const response = allowed.size === 0
    ? problem(404, { detail: "No route has this path" })
    : problem(405, { detail: `This path takes ${allow}`, headers: { allow } });
  unrouted.set(response, allowed);
  return response;
}

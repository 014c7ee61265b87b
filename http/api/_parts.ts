// The parts of an endpoint, with their defaults.

import type { StandardSchema } from "../../either/mod.ts";
import type { Endpoint } from "./endpoint.ts";

export function statusOf({ status, output }: Endpoint): number {
  return status ?? (output ? 200 : 204);
}

export function errorsOf(
  { errors = {} }: Endpoint,
): { tag: string; status: number; schema?: StandardSchema<unknown> }[] {
  return Object.entries(errors).map(([tag, how]) => typeof how === "number" ? { tag, status: how } : { tag, ...how });
}

/** A parameter in a route: its mark, which is `:` or `*`, and its name. */
export const PARAMETER = /(?<=\/)([:*])(\w+)/g;

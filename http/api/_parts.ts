// The parts of an endpoint, with their defaults.

import type { StandardSchema } from "../../either/mod.ts";
import type { Endpoint } from "./endpoint.ts";

export function statusOf({ status, output }: Endpoint): number {
  return status ?? (output ? 200 : 204);
}

export interface DeclaredError {
  readonly tag: string;
  readonly status: number;
  readonly schema?: StandardSchema<unknown> | undefined;
}

export function errorsOf({ errors = {} }: Endpoint): DeclaredError[] {
  return Object.entries(errors).map(([tag, how]) => typeof how === "number" ? { tag, status: how } : { tag, ...how });
}

/** A parameter in a route: its mark, which is `:` or `*`, and its name. */
export const PARAMETER = /(?<=\/)([:*])(\w+)/g;

export function parameterNamesOf({ route }: Endpoint): string[] {
  return Array.from(route.matchAll(PARAMETER), ([, , name]) => name!);
}

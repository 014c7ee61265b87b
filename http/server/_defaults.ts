// The responses to the library's own failures.

import { isAboutOwnData } from "../../either/_decode/mod.ts";
import type { DecodeError } from "../../either/mod.ts";
import type { CircuitOpenError } from "../../io/mod.ts";
import type { OwnTag } from "../_wire/mod.ts";
import { problem } from "./problem.ts";

const STATUSES: Readonly<Record<OwnTag, number>> = {
  DecodeError: 400,
  ConvertError: 400,
  TooLargeError: 413,
  FileError: 500,
  SqlError: 500,
  KubeError: 500,
  ProcessError: 500,
  RequestError: 500,
  NetworkError: 502,
  StatusError: 502,
  CircuitOpenError: 503,
  TimeoutError: 504,
};

/** The most invalid fields that a response lists, so that a small request cannot ask for a huge answer. */
const MOST_ISSUES = 1_000;

/** Marks a DecodeError that is about the body's type or encoding. It holds the headers of the answer. */
export const UNSUPPORTED = "unsupportedMediaType";

/** The default response to a failure, if it has one. */
export function defaultResponse(error: Error & { readonly _tag: string }): Response | undefined {
  if (!Object.hasOwn(STATUSES, error._tag)) return undefined;
  const status = UNSUPPORTED in error ? 415 : STATUSES[error._tag as OwnTag];
  if (error._tag !== "CircuitOpenError") return responseWith(status, error);
  return problem(status, {
    headers: { "retry-after": `${Math.ceil(Math.min((error as CircuitOpenError).retryIn / 1000, 86_400))}` },
  });
}

/** A problem for a failure. Only a 4xx tells the client its message and its `issues`. */
export function responseWith(status: number, error: Partial<DecodeError> | Error, challenge?: string): Response {
  if (status >= 500) return problem(status);
  if (isAboutOwnData(error)) return problem(500);
  const { message, issues } = error as Partial<DecodeError>;
  return problem(status, {
    headers: status === 401 && challenge ? { "www-authenticate": challenge } : Reflect.get(error, UNSUPPORTED),
    detail: message || undefined,
    issues: Array.isArray(issues) ? issues.slice(0, MOST_ISSUES) : undefined,
  });
}

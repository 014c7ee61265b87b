// From a server's refusal to a KubeError.

import { oneLine, quote } from "../../../either/_message/mod.ts";
import { getOrElse, tryCatch } from "../../../either/mod.ts";
import { pipe } from "../../../function/mod.ts";
import { type Failure, KubeError, type StatusDetails } from "../error.ts";
import { type Action, cannot } from "./action.ts";

/** Marks a 404 that is about something other than the object that was asked for. */
export const ABOUT_ANOTHER = "aboutAnother";

/** Marks a 401 for credentials that a file or a plugin may replace. */
export const RENEWABLE = "renewable";

/** The reason of an answer that gives none, such as a proxy's. */
const REASONS: Readonly<Record<number, string>> = {
  400: "BadRequest",
  401: "Unauthorized",
  403: "Forbidden",
  404: "NotFound",
  405: "MethodNotAllowed",
  406: "NotAcceptable",
  409: "Conflict",
  410: "Gone",
  413: "RequestEntityTooLarge",
  415: "UnsupportedMediaType",
  422: "Invalid",
  429: "TooManyRequests",
  503: "ServiceUnavailable",
  504: "Timeout",
};

/** Whether the server no longer has the state that was asked for. */
export function isExpired(error: Failure): boolean {
  return error._tag === "KubeError" && error.code === 410;
}

export function failureOf(action: Action, code: number, body: string): KubeError {
  const status = pipe(tryCatch(() => Object(JSON.parse(body))), getOrElse(() => ({})));
  const isStatus = status.kind === "Status";
  // The server's message about an invalid Secret can quote all of it.
  const mayQuoteSecret = action.kind.kind === "Secret" && (code === 400 || code === 422 || code === 500);
  const given: StatusDetails = isStatus ? { ...status.details } : {};
  const causes = mayQuoteSecret ? given.causes?.map(({ reason, field }) => ({ reason, field })) : undefined;
  const details = causes ? { ...given, causes } : given;
  const reason = (isStatus && status.reason) ||
    (code === 409 && action.verb === "create" ? "AlreadyExists" : REASONS[code]) ||
    (code >= 500 ? "InternalError" : "Unknown");
  const why = code === 404 && !details.name
    ? `the server has no such resource. Check the kind's group, version, plural and namespaced, and that it is installed`
    : code === 401
    ? "the server did not accept the credentials"
    : mayQuoteSecret
    ? `the server answered ${code}. What it said is left out, since it may quote the Secret. Is its data in base64?`
    : isStatus && status.message
    ? oneLine(String(status.message).slice(0, 2_000))
    : `the server answered ${code} ${quote(body.trim(), 100)}`;
  const error = new KubeError(`${cannot(action)}: ${why}`, { code, reason: String(reason), details });
  const isAboutIt = details.name === action.name && details.kind === action.kind.plural;
  return isAboutIt ? error : Object.defineProperty(error, ABOUT_ANOTHER, { value: true });
}

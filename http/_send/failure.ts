// Turns what went wrong in an exchange into our errors, with no secret in them.

import { hideSecrets } from "../../_internal/mod.ts";
import { oneLine, quote, redactUrl, toError } from "../../either/_message/mod.ts";
import { decodeAll } from "../../io/_text/mod.ts";
import { TimeoutError } from "../../io/mod.ts";
import { cannot, HARMLESS_HEADER, type Prepared, refuse, subjectOf } from "../_request/mod.ts";
import { contentTypeOf, encodingOf, isStatus, STATUS_TEXT, UnknownCoding } from "../_wire/mod.ts";
import { NetworkError, RequestError, StatusError } from "../errors.ts";

const URLS = /https?:\/\/[^\s"<>]*[^\s"<>),:]/g;

/** How much of a failed response's body is kept. */
export const ERROR_BODY_BYTES = 65_536;

/** The response headers that a StatusError leaves out. */
const NEVER_KEPT = ["set-cookie", "set-cookie2", "cookie", "authorization", "proxy-authorization"];

/** What is in the names of headers and query values that hold credentials. */
const CREDENTIAL = /cookie|auth|token|secret|key|signature|password/i;
/** Words that only have one of those in them, and keys and tokens that point at data. */
const LOOKALIKES = [
  /author(?!i[sz])|authenticate|authentic(?!at)|secretar|tokeniz|(max|min|num|total|input|output)[\W_]?tokens/,
  /key(word|board|note|frame|space)|(mon|tur|hoc|don|joc|whis|hot)key/,
  /(sort|order|group|partition|row|range|foreign|idempotency|cache|surrogate|routing|object|issue)[\W_]?key/,
  /(next|continuation|pagination|next[\W_]?page|^page)[\W_]?token/,
];

function holdsCredential(name: string): boolean {
  if (!CREDENTIAL.test(name)) return false;
  return CREDENTIAL.test(LOOKALIKES.reduce((rest, word) => rest.replace(word, " "), name.toLowerCase()));
}

/** The failure for what a transport threw. `during` says what was under way, if not the sending. */
export function transportFailure(request: Prepared, thrown: unknown, during = ""): RequestError | NetworkError {
  if (thrown instanceof RequestError) return thrown;
  const subject = subjectOf(request);
  if (thrown instanceof UnknownCoding) {
    const coding = `the response's Content-Encoding, ${quote(thrown.name, 60)}, cannot be undone`;
    return refuse(subject, `${coding}. Ask for gzip with Accept-Encoding, or get the bytes as they are with Http.send`);
  }
  const causes = causesOf(thrown, request);
  // The outermost message is only "fetch failed". Deno's message for a missing permission names the flag.
  const why = causes.at(-1)!.message.replace(/^error sending request (from \S+ )?for (url )?\S+( \(\S+\))?: /, "");
  if (causes[0]!.name === "NotCapable" || /^Requests to port \d+ are blocked|^bad port$/.test(why)) {
    return refuse(subject, why);
  }
  return new NetworkError(`${cannot(subject)}: ${during}${why}`, { ...subject, cause: causes[0] });
}

/** The failure for a request that took too long. `what` is followed by the time. */
export function timedOut(request: Prepared, ms: number, what: string): TimeoutError {
  const why = `${what} ${ms} ms. To wait longer, raise the client's timeout`;
  return new TimeoutError(`${cannot(subjectOf(request))}: ${why}`, { ms });
}

/** The failure for a response that is not a 2xx. Its body stays out of the message, since it may echo the request. */
export function statusFailure(
  { request, sent }: { readonly request: Prepared; readonly sent: Prepared },
  response: Response,
  bytes: Uint8Array,
): StatusError {
  const { status } = response;
  const subject = subjectOf(request);
  const credentials = secretsOf(request, holdsCredential);
  const start = bytes.subarray(0, ERROR_BODY_BYTES);
  const encoding = encodingOf(start, contentTypeOf(response.headers), start.length === ERROR_BODY_BYTES);
  const text = decodeAll(start, { encoding, lossy: true }, () => "");
  const answer = isStatus(status) ? `${status} ${STATUS_TEXT[status]}` : status;
  const hint = sent.credentialsLeftAt && [401, 403, 404].includes(status)
    ? `. The credentials were left out: they are for ${sent.credentialsLeftAt}, and the request went on to ${sent.url.origin}`
    : "";
  const message = `${cannot(subject)}: the server answered ${answer}${hint}`;
  return new StatusError(message, {
    ...subject,
    status,
    headers: keptHeaders(response.headers, credentials),
    body: text._tag === "Right" ? hideSecrets(text.right, credentials) : "",
  });
}

/** A response's headers for the program to read. Those whose names suggest a credential are neither printed nor stored. */
function keptHeaders(given: Headers, credentials: string[]): Headers {
  const kept = new Headers();
  for (const [name, value] of given) {
    if (!NEVER_KEPT.includes(name)) kept.append(name, hideSecrets(value.replace(URLS, redactUrl), credentials, "..."));
  }
  const shown = () =>
    Object.fromEntries([...kept].filter(([name]) => name.includes("ratelimit") || !holdsCredential(name)));
  const print = () => `Headers ${oneLine(JSON.stringify(shown()))}`;
  return Object.defineProperties(kept, {
    toJSON: { value: shown },
    [Symbol.for("Deno.customInspect")]: { value: print },
    [Symbol.for("nodejs.util.inspect.custom")]: { value: print },
  });
}

/** Copies of the error and its causes, outermost first. The originals quote whole URLs and header values. */
function causesOf(thrown: unknown, request: Prepared): Error[] {
  const copies: Error[] = [];
  for (let error: unknown = toError(thrown); error instanceof Error && copies.length < 8; error = error.cause) {
    const { code, errors } = error as { code?: unknown; errors?: Error[] };
    const copy = new Error(withoutSecrets(error.message || errors?.[0]?.message || error.name, request));
    Object.defineProperty(copy, "name", { value: error.name });
    if (typeof code === "string") Object.assign(copy, { code });
    if (copies.length > 0) Object.defineProperty(copies.at(-1), "cause", { value: copy });
    copies.push(copy);
  }
  return copies;
}

/** A text with the request's query and header values taken out, and every URL redacted. */
export function withoutSecrets(text: string, request: Prepared): string {
  return oneLine(hideSecrets(text.replace(URLS, redactUrl), secretsOf(request, (name) => !HARMLESS_HEADER.test(name))));
}

/** The chosen header and query values, in each spelling in which a server might echo them. */
function secretsOf({ headers, url }: Prepared, isChosen: (name: string) => boolean): string[] {
  return [...headers, ...new URLSearchParams(url.search)]
    .filter(([name]) => isChosen(name))
    .flatMap(([name, value]) => {
      const bare = value.trim().replace(name === "authorization" ? /^[\w-]+ +/ : /^(Bearer|Basic|Token) /i, "");
      return [bare, encodeURIComponent(value.toWellFormed()), encodeURIComponent(bare.toWellFormed())];
    })
    // Anything shorter is no secret, and would be found everywhere.
    .filter((secret) => secret.length >= 6);
}

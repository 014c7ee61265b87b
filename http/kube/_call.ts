import { oneLine, quote } from "../../either/_message/mod.ts";
import { getOrElse, tryCatch } from "../../either/mod.ts";
import { pipe } from "../../function/mod.ts";
import * as IO from "../../io/mod.ts";
import { politely } from "../_wire/mod.ts";
import * as Http from "../mod.ts";
import { type Action, cannot, pathOf, refused } from "./_action.ts";
import { Cluster } from "./_cluster.ts";
import type { Env } from "./client.ts";
import { type Failure, KubeError, type StatusDetails } from "./error.ts";
import type { KubeObject } from "./kind.ts";

/** Marks a 404 that is about something other than the object that was asked for. */
export const ABOUT_ANOTHER = "aboutAnother";

export interface Message {
  readonly method: string;
  readonly query?: Http.QueryValues;
  readonly body?: unknown;
  readonly type?: string;
}

/** Sends a request, and gives the object that the server answers with. */
export function call<A>(action: Action, message: Message): IO.IO<Failure, A, Env> {
  return send(action, message) as IO.IO<Failure, A, Env>;
}

const send = /* @__PURE__ */ IO.fn(function* (given: Action, { method, query = {}, body, type }: Message) {
  const { kube } = yield* IO.ask<Env>();
  if (!(kube instanceof Cluster)) {
    throw new TypeError(`${cannot(given)}: the environment has no client. Give it one with IO.provide({ kube })`);
  }
  const needsNamespace = given.kind.namespaced && given.on !== "everywhere" && given.namespace === undefined;
  const action = needsNamespace ? { ...given, namespace: kube.namespace } : given;
  const bare = pipe(
    Http.request(method, yield* pathOf(action)),
    Http.query(query),
    Http.headers({ "content-type": type }),
  );
  const request = body === undefined ? bare : Http.jsonBody(body)(bare);

  for (let isFirst = true;; isFirst = false) {
    const { http, expire } = yield* kube.channelFor(action.kind) ??
      refused(action, "the client is disposed of", "Closed");
    const result = yield* IO.either(read(request, http));
    if (result._tag === "Right") return result.right;
    if (result.left._tag !== "StatusError") return yield* IO.fail(result.left);
    // The server has not acted on a request that it answers with 401, so any can be sent again.
    if (result.left.status !== 401 || !expire || !isFirst) return yield* IO.fail(failureOf(action, result.left));
    expire();
  }
});

/**
 * A write whose answer was lost may have happened, and sent again it would conflict with itself. So it is retried only
 * after a 429, with which the server says that it has not acted.
 */
function read(request: Http.HttpRequest, client: Http.Client): IO.IO<Http.HttpError, KubeObject> {
  if (request.method === "GET") return Http.readJson({ client, schema: isAnswer })(request);
  const once = Http.readJson({ client: { ...client, retry: { times: 0 } }, schema: isAnswer })(request);
  const isThrottled = (error: Http.HttpError) => error._tag === "StatusError" && error.status === 429;
  return pipe(once, IO.retry(politely({ ...client.retry, while: isThrottled })));
}

/** A proxy or a wrong URL may answer 200 with other JSON. */
function isAnswer(value: unknown): value is KubeObject {
  return typeof (value as KubeObject | null)?.kind === "string";
}

function failureOf(action: Action, { status: code, body }: Http.StatusError): KubeError {
  const status = pipe(tryCatch(() => Object(JSON.parse(body))), getOrElse(() => ({})));
  const isStatus = status.kind === "Status";
  // The server's message about an invalid Secret can quote all of it.
  const mayQuoteSecret = action.kind.kind === "Secret" && (code === 400 || code === 422 || code === 500);
  const given: StatusDetails = isStatus ? { ...status.details } : {};
  const causes = mayQuoteSecret ? given.causes?.map(({ reason, field }) => ({ reason, field })) : undefined;
  const details = causes ? { ...given, causes } : given;
  const reason = (isStatus && status.reason) || (code === 404 ? "NotFound" : "Unknown");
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

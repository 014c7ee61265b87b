import { pipe } from "../../function/mod.ts";
import * as IO from "../../io/mod.ts";
import * as Http from "../mod.ts";
import { type Action, cannot, pathOf, refused } from "./_action.ts";
import { Cluster } from "./_cluster.ts";
import { retriesOf } from "./_retry.ts";
import { Visit } from "./_visit.ts";
import { asYaml } from "./_yaml.ts";
import type { Env } from "./client.ts";
import type { Failure } from "./error.ts";
import type { KubeObject } from "./kind.ts";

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
  const { warn, bigInts } = kube.habits;
  const withBody = type?.endsWith("yaml") ? asYaml : Http.jsonBody;
  const request = body === undefined ? bare : withBody(body, { bigInts })(bare);

  for (let isFirst = true;; isFirst = false) {
    const channel = yield* kube.channelFor(action.kind) ?? refused(action, "the client is disposed of", "Closed");
    const visit = new Visit(action, channel, warn);
    const result = yield* IO.either(read(request, visit.client, bigInts));
    yield* visit.report;
    if (result._tag === "Right") return result.right;
    // The server has not acted on a request that it answers with 401, so any can be sent again.
    const isUnauthorized = result.left._tag === "StatusError" && result.left.status === 401;
    if (!isUnauthorized || !channel.expire || !isFirst) return yield* IO.fail(visit.failure(result.left));
    channel.expire();
  }
});

function read(request: Http.HttpRequest, client: Http.Client, bigInts?: boolean): IO.IO<Http.HttpError, KubeObject> {
  const isRead = request.method === "GET";
  const retry = retriesOf(isRead, client.retry);
  const sent = Http.readJson({
    client: { ...client, retry: isRead ? retry : { times: 0 } },
    bigInts,
    schema: isAnswer,
  })(
    request,
  );
  return isRead ? sent : pipe(sent, IO.retry(retry));
}

/** A proxy or a wrong URL may answer 200 with other JSON. */
function isAnswer(value: unknown): value is KubeObject {
  return typeof (value as KubeObject | null)?.kind === "string";
}

import { pipe } from "../../../function/mod.ts";
import * as IO from "../../../io/mod.ts";
import * as Http from "../../mod.ts";
import type { Env } from "../client.ts";
import type { Failure, KubeError } from "../error.ts";
import type { KubeObject } from "../kind.ts";
import { type Action, cannot, pathOf, refused } from "./action.ts";
import { type Channel, Cluster, type Preferences } from "./cluster.ts";
import { ResponseObserver } from "./observer.ts";
import { retriesOf } from "./retry.ts";
import { asYaml } from "./yaml.ts";

export interface Message {
  readonly method: string;
  readonly query?: Http.QueryValues;
  readonly body?: unknown;
  readonly type?: string;
  /** Whether the caller reports a failure and tries again. A read is then retried only as a write is. */
  readonly hasOwnBackoff?: boolean;
}

/** Sends a request, and gives the object that the server answers with. */
export function call<A>(given: Action, message: Message): IO.IO<Failure, A, Env> {
  return IO.gen(function* () {
    const { kube, action, request } = yield* requestOf(given, message);
    for (let isFirst = true;; isFirst = false) {
      const channel = yield* channelOf(kube, action);
      const observer = new ResponseObserver(action, channel, kube.preferences.warn);
      const result = yield* IO.either(read(request, { ...channel, http: observer.client }, message, kube.preferences));
      yield* observer.report;
      if (result._tag === "Right") return result.right as A;
      // The server has not acted on a request that it answers with 401, so any can be sent again.
      const isUnauthorized = result.left._tag === "StatusError" && result.left.status === 401;
      if (!isUnauthorized || !channel.expire || !isFirst) return yield* IO.fail(observer.failure(result.left));
      channel.expire();
    }
  });
}

/** Builds a request for the client of the environment, whose namespace the action gets if it needs one. */
export function requestOf(
  given: Action,
  { method, query = {}, body, type }: Message,
): IO.IO<KubeError, { kube: Cluster; action: Action; request: Http.HttpRequest }, Env> {
  return IO.gen(function* () {
    const { kube } = yield* IO.ask<Env>();
    if (!(kube instanceof Cluster)) {
      throw new TypeError(`${cannot(given)}: the environment has no client. Give it one with IO.provide({ kube })`);
    }
    const needsNamespace = given.kind.namespaced && given.on !== "everywhere" && given.namespace === undefined;
    const action = needsNamespace ? { ...given, namespace: kube.namespace } : given;
    const path = yield* pathOf(action);
    const bare = pipe(Http.request(method, path), Http.query(query), Http.headers({ "content-type": type }));
    const withBody = type?.endsWith("yaml") ? asYaml : Http.jsonBody;
    const request = body === undefined ? bare : withBody(body, { bigInts: kube.preferences.bigInts })(bare);
    return { kube, action, request };
  });
}

export function channelOf(kube: Cluster, action: Action): IO.IO<KubeError, Channel> {
  return kube.channelFor(action.kind) ?? IO.fromEither(refused(action, "the client is disposed of", "Closed"));
}

function read(
  request: Http.HttpRequest,
  { http: client, readObject }: Channel,
  { method, hasOwnBackoff }: Message,
  { bigInts }: Preferences,
): IO.IO<Http.HttpError, KubeObject> {
  const isRead = method === "GET";
  const retry = retriesOf(isRead && !hasOwnBackoff, client.retry);
  const sent = readObject(request, { client: { ...client, retry: isRead ? retry : { times: 0 } }, bigInts });
  return isRead ? sent : pipe(sent, IO.retry(retry));
}

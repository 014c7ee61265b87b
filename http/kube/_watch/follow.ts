// One connection of a watch.

import { DecodeError } from "../../../either/mod.ts";
import { pipe } from "../../../function/mod.ts";
import * as IO from "../../../io/mod.ts";
import * as Stream from "../../../io/stream/mod.ts";
import * as Http from "../../mod.ts";
import { type Action, cannot, channelOf, requestOf, ResponseObserver, retriesOf } from "../_client/mod.ts";
import type { Env } from "../client.ts";
import type { Failure } from "../error.ts";
import type { KubeObject } from "../kind.ts";

/** How much longer than it was asked to the server may take to end a watch. */
const LEEWAY_MS = 5_000;

/** A line, as the server sends it. */
export type WatchLine =
  | { readonly type: "ADDED" | "MODIFIED" | "DELETED" | "BOOKMARK"; readonly object: KubeObject }
  | { readonly type: "ERROR"; readonly object: { readonly code?: number } };

/**
 * Makes the stream of what happens after a resource version. A quiet watch has no heartbeat. So the server is asked to
 * end it after a while, and one that stays silent past that has stopped answering.
 */
export function follow(
  given: Action,
  query: Record<string, string | undefined>,
): IO.IO<Failure, Stream.Stream<Failure, WatchLine>, Env> {
  return IO.gen(function* () {
    const { kube, action, request } = yield* requestOf(given, { method: "GET", query });
    const channel = yield* channelOf(kube, action);
    const { warn, bigInts } = kube.preferences;
    const { transport, timeout } = channel.lasting;
    const seconds = Math.max(1, Math.ceil(timeout / 1000));
    const http = {
      ...channel.http,
      transport,
      timeout: seconds * 1000 + Math.min(timeout, LEEWAY_MS),
      retry: retriesOf(false, channel.http.retry),
    };
    const observer = new ResponseObserver(action, { ...channel, http }, warn);
    return pipe(
      request,
      Http.query({ watch: true, allowWatchBookmarks: true, timeoutSeconds: seconds < Infinity ? seconds : undefined }),
      Http.readStream({ client: observer.client }),
      Stream.jsonLines({ schema: isLine, bigInts }),
      Stream.mapError((error) => {
        if (error._tag === "StatusError" && error.status === 401) channel.expire?.();
        if (error._tag !== "DecodeError") return observer.failure(error);
        const message = `${cannot(action)}: an event was cut off, or is not one. ${error.message}`;
        return new DecodeError(message, { issues: error.issues });
      }),
      Stream.ensuring(observer.report),
    );
  });
}

function isLine(value: unknown): value is WatchLine {
  const { type, object } = Object(value);
  if (type === "ERROR") return typeof object === "object" && object !== null;
  return ["ADDED", "MODIFIED", "DELETED", "BOOKMARK"].includes(type) && !!object?.metadata?.resourceVersion;
}

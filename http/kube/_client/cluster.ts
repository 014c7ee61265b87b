import type { IO } from "../../../io/mod.ts";
import * as Http from "../../mod.ts";
import type { Client, ClientOptions } from "../client.ts";
import type { KubeError } from "../error.ts";
import type { Kind, KubeObject } from "../kind.ts";
import { warningHandler } from "./warnings.ts";

/** What carries one request. */
export interface Channel {
  readonly http: Http.Client;
  /** What carries a watch, which may be read slowly, and for how long at a time. */
  readonly lasting: { readonly transport: Http.Transport; readonly timeout: number };
  /** Sends a request, and gives the object that answers it. */
  readonly readObject: typeof readObject;
  /** Called after a 401. It is there only if other credentials may then be had. */
  readonly expire?: (() => void) | undefined;
}

/** Reads an object over HTTP. */
export function readObject(
  request: Http.HttpRequest,
  options: { readonly client: Http.Client; readonly bigInts: boolean | undefined },
): IO<Http.HttpError, KubeObject> {
  return Http.readJson({ ...options, schema: isAnswer })(request);
}

/** A proxy or a wrong URL may answer 200 with other JSON. */
function isAnswer(value: unknown): value is KubeObject {
  return typeof (value as KubeObject | null)?.kind === "string";
}

/** How a client reads and writes, whatever carries its requests. */
export interface Preferences {
  readonly warn: (text: string) => void;
  readonly bigInts: boolean | undefined;
}

export function preferencesOf({ onWarning, bigInts }: ClientOptions): Preferences {
  return { warn: warningHandler(onWarning), bigInts };
}

type Open = (kind: Kind<KubeObject>) => IO<KubeError, Channel>;

/** A Client. Its workings are private, so that they are never printed. */
export class Cluster implements Client {
  #open: Open | undefined;
  readonly #preferences: Preferences;
  readonly #close: () => void;

  constructor(
    readonly server: string,
    readonly namespace: string,
    preferences: Preferences,
    open: Open,
    close: () => void,
  ) {
    this.#preferences = preferences;
    this.#open = open;
    this.#close = close;
  }

  get preferences(): Preferences {
    return this.#preferences;
  }

  /** Gives nothing once it is disposed of. */
  channelFor(kind: Kind<KubeObject>): IO<KubeError, Channel> | undefined {
    return this.#open?.(kind);
  }

  [Symbol.dispose](): void {
    if (this.#open) this.#close();
    this.#open = undefined;
  }
}

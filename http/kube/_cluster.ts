import type { IO } from "../../io/mod.ts";
import type * as Http from "../mod.ts";
import type { Client } from "./client.ts";
import type { KubeError } from "./error.ts";
import type { Kind, KubeObject } from "./kind.ts";

/** What carries one request. */
export interface Channel {
  readonly http: Http.Client;
  /** Called after a 401. It is there only if other credentials may then be had. */
  readonly expire?: (() => void) | undefined;
}

type Open = (kind: Kind<KubeObject>) => IO<KubeError, Channel>;

/** A Client. Its workings are private, so that they are never printed. */
export class Cluster implements Client {
  #open: Open | undefined;
  readonly #close: (() => void) | undefined;

  constructor(readonly server: string, readonly namespace: string, open: Open, close?: () => void) {
    this.#open = open;
    this.#close = close;
  }

  /** Gives nothing once it is disposed of. */
  channelFor(kind: Kind<KubeObject>): IO<KubeError, Channel> | undefined {
    return this.#open?.(kind);
  }

  [Symbol.dispose](): void {
    if (this.#open) this.#close?.();
    this.#open = undefined;
  }
}

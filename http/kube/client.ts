import type { ClientOptions as HttpOptions } from "../client.ts";

/** A connection to a cluster. Hold it with `using`, or hand it to `IO.using`. Printing it shows no credential. */
export interface Client extends Disposable {
  /** The API server's URL. */
  readonly server: string;
  /** The namespace of objects that name none. */
  readonly namespace: string;
}

/** The environment that operations need. */
export interface Env {
  /** The client. */
  readonly kube: Client;
}

/** How a client sends its requests: as an HTTP client with these options does. */
export interface ClientOptions extends Pick<HttpOptions, "timeout" | "retry" | "maxBytes" | "debug"> {
  /** The namespace of objects that name none, in place of the context's or the pod's. */
  readonly namespace?: string | undefined;
}

import type { ClientOptions as HttpOptions } from "../mod.ts";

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

/** How a client sends its requests. Unless `retry` has `times`, one that the server asks for again is retried 10 times. */
export interface ClientOptions extends Pick<HttpOptions, "timeout" | "retry" | "maxBytes" | "debug"> {
  /** The namespace of objects that name none, in place of the context's or the pod's. */
  readonly namespace?: string | undefined;
  /** Receives each warning of the server, as of an unknown field. By default each goes to `console.warn`, once. */
  readonly onWarning?: ((text: string) => void) | undefined;
  /** Whether an integer past 2^53 is a bigint, so that reading and updating an object keeps its digits. */
  readonly bigInts?: boolean | undefined;
}

/** Which kubeconfig to use, and which part of it. */
export interface KubeconfigOptions extends ClientOptions {
  /** The one file to read. The default is those in `KUBECONFIG`, or else `~/.kube/config`. */
  readonly path?: string | URL | undefined;
  /** The default is the file's `current-context`. */
  readonly context?: string | undefined;
  /** Whether a context with no credentials will do, as for `kubectl proxy`. The default is `false`. */
  readonly anonymous?: boolean | undefined;
}

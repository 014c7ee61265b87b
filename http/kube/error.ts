import { TaggedError } from "../../either/mod.ts";
import type { HttpError, StatusError } from "../mod.ts";

/** Every way in which an operation can fail. */
export type Failure = KubeError | Exclude<HttpError, StatusError>;

/** What the server says about a failure, beyond its reason. */
export interface StatusDetails {
  /** The name of the object that it is about. */
  readonly name?: string;
  /** That object's group. */
  readonly group?: string;
  /** Its plural, or for `Invalid` its kind. */
  readonly kind?: string;
  /** Each thing that is wrong. */
  readonly causes?: readonly { readonly reason?: string; readonly message?: string; readonly field?: string }[];
}

/**
 * The API server refused a request, or none was sent. It holds no credential.
 *
 * @example
 * ```ts
 * import { Either, IO } from "@penstock/fp";
 * import * as Kube from "@penstock/fp/http/kube";
 * import { assertInstanceOf } from "@std/assert";
 *
 * const pods = Kube.kind({ version: "v1", kind: "Pod", plural: "pods", namespaced: true });
 * const result = await IO.run(Kube.get(pods, { name: "web" }), { env: { kube: Kube.fakeClient() } });
 * assertInstanceOf(Either.isLeft(result) && result.left, Kube.KubeError);
 * ```
 */
export class KubeError extends TaggedError {
  /** Tells this failure from others. */
  readonly _tag = "KubeError";
  /** The HTTP status, or 0 if no request was sent. */
  readonly code: number;
  /**
   * The server's reason, such as `NotFound`, `AlreadyExists`, `Conflict`, `Invalid` or `Forbidden`. If it gave none,
   * it is the usual one for the code, or `Unknown`. With the code 0 it is `Refused`, `InvalidConfig`,
   * `NoCredentials`, `Closed` or `LeaseLost`.
   */
  readonly reason: string;
  /** What else the server said. */
  readonly details: StatusDetails;

  /** Makes the error from its message and fields. */
  constructor(message: string, fields: { code: number; reason: string; details?: StatusDetails; cause?: unknown }) {
    super(message, fields);
    this.code = fields.code;
    this.reason = fields.reason;
    this.details = fields.details ?? {};
  }
}

// The parts of `pg` that are used beyond `PostgresPool`. A pool that only wraps one may lack those that are optional.

import type { PostgresPool } from "../driver.ts";

export interface Pool extends PostgresPool {
  readonly ending?: boolean;
  readonly totalCount?: number;
  readonly idleCount?: number;
  readonly waitingCount?: number;
  readonly options?: { readonly max?: number; readonly stream?: ((options: object) => Socket) | object };
}

/** A socket of `node:net`, or what the pool's `stream` option makes in its place. */
export interface Socket {
  connect(portOrPath: number | string, host?: string): void;
  on(event: "connect" | "close" | "error", listener: (error?: never) => void): this;
  write(bytes: Uint8Array): void;
  resume(): void;
  destroy(): void;
}

export type Client = Awaited<ReturnType<PostgresPool["connect"]>> & {
  readonly host?: string;
  readonly port?: number;
  readonly processID?: number;
  readonly secretKey?: number;
  /** `"I"` outside a transaction, as of the last statement that succeeded. It came with pg 8.21. */
  getTransactionStatus?(): string | null;
};

export type Parameter = string | Uint8Array | null;

export interface Result {
  readonly command: string | null;
  readonly rowCount: number | null;
  readonly fields: readonly { readonly name: string; readonly dataTypeID: number; readonly format?: string }[];
  readonly rows: readonly (readonly (string | null)[])[];
}

/** What the server sent, as opposed to what went wrong on the way. */
export interface ServerError extends Error {
  readonly code: string;
  readonly severity: string;
  /** The function of the server that raised it. */
  readonly routine?: string;
  /** Set if it is about a place in the statement's text. */
  readonly position?: string;
  readonly hint?: string;
  /** The name of the constraint that was broken. */
  readonly constraint?: string;
}

export function isServerError(thrown: unknown): thrown is ServerError {
  return typeof (thrown as ServerError | undefined)?.severity === "string";
}

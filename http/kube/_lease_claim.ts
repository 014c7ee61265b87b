// One run's dealings with a Lease, in the form in which client-go reads and writes it.

import { now } from "../../function/_time/mod.ts";
import { pipe } from "../../function/mod.ts";
import * as IO from "../../io/mod.ts";
import { call, onObject, typed } from "./_client/mod.ts";
import type { Env } from "./client.ts";
import type { Failure } from "./error.ts";
import { ignoreNotFound } from "./get.ts";
import { type Kind, kind, type KubeObject, type Ref } from "./kind.ts";
import { retryOnConflict } from "./write.ts";

interface Lease extends KubeObject {
  spec?: {
    holderIdentity?: string;
    leaseDurationSeconds?: number;
    acquireTime?: string;
    renewTime?: string;
    leaseTransitions?: number;
  };
}

export const leases: Kind<Lease> = /* @__PURE__ */ kind({
  group: "coordination.k8s.io",
  version: "v1",
  kind: "Lease",
  plural: "leases",
  namespaced: true,
});

export class LeaseClaim {
  /** When the last write that succeeded was sent. No rival can have seen it earlier. */
  renewedAt = -Infinity;
  /** Who had the Lease when it was last read, and until when on our own clock. Their clock may be wrong. */
  rival = { identity: "", until: -Infinity, spec: "" };
  /** The `acquireTime` of a write that may have happened. It tells this run from another with the same identity. */
  #term: string | undefined;
  /** As we last wrote it, while nothing says that it has changed. */
  #written: Lease | undefined;

  constructor(private readonly ref: Ref, private readonly identity: string, private readonly seconds: number) {}

  /** Takes the Lease if it is free or has expired, and tells whether it did. */
  acquire(): IO.IO<Failure, boolean, Env> {
    return this.#attempt((lease) => {
      if (this.#isOurs(lease)) return true;
      // The holder of a Lease that was deleted goes on leading.
      if (lease) this.#observe(lease);
      return now() >= this.rival.until;
    });
  }

  /** Writes the Lease again, unless it has been given to another. */
  renew(): IO.IO<Failure, boolean, Env> {
    return this.#attempt((lease) => {
      if (!lease || this.#isOurs(lease)) return true;
      this.#observe(lease);
      return false;
    });
  }

  /** Frees the Lease, if it may be ours. */
  release(): IO.IO<Failure, unknown, Env> {
    const free = (lease: Lease | undefined) => {
      if (!lease || !this.#isOurs(lease)) return IO.succeed(undefined);
      const time = microTime();
      const spec = { ...lease.spec, holderIdentity: "", leaseDurationSeconds: 1, acquireTime: time, renewTime: time };
      return this.#send("PUT", { ...lease, spec });
    };
    return this.#term ? pipe(this.#read(), IO.flatMap(free), retryOnConflict()) : IO.succeed(undefined);
  }

  #attempt(mayWrite: (lease: Lease | undefined) => boolean): IO.IO<Failure, boolean, Env> {
    const once = IO.suspend(() => {
      const written = this.#written;
      this.#written = undefined;
      return pipe(
        written ? IO.succeed(written) : this.#read(),
        IO.flatMap((lease) => mayWrite(lease) ? this.#write(lease) : IO.succeed(false)),
      );
    });
    return pipe(once, IO.retry({ times: 3, while: isOvertaken }));
  }

  #write(old: Lease | undefined): IO.IO<Failure, boolean, Env> {
    const [sentAt, time, term] = [now(), microTime(), this.#term];
    const isOurs = this.#isOurs(old);
    if (!isOurs) this.#term = time;
    const spec = {
      ...old?.spec,
      holderIdentity: this.identity,
      leaseDurationSeconds: this.seconds,
      acquireTime: this.#term,
      renewTime: time,
      leaseTransitions: old ? (old.spec?.leaseTransitions ?? 0) + (isOurs ? 0 : 1) : 0,
    };
    return pipe(
      this.#send(old ? "PUT" : "POST", { metadata: this.ref, ...old, spec }),
      IO.tapError((error) => {
        if (error._tag === "KubeError" && error.code < 500) this.#term = term;
      }),
      IO.map((lease) => {
        this.#written = lease;
        this.renewedAt = sentAt;
        return true;
      }),
    );
  }

  #isOurs(lease: Lease | undefined): boolean {
    return !!this.#term && lease?.spec?.acquireTime === this.#term && lease.spec.holderIdentity === this.identity;
  }

  #observe(lease: Lease): void {
    const { holderIdentity: identity = "", leaseDurationSeconds = this.seconds } = lease.spec ?? {};
    const spec = JSON.stringify(lease.spec ?? {});
    if (spec === this.rival.spec) return;
    this.rival = { identity, spec, until: identity ? now() + leaseDurationSeconds * 1000 : -Infinity };
  }

  #read(): IO.IO<Failure, Lease | undefined, Env> {
    const read = call<Lease>(onObject("get", leases, this.ref), { method: "GET", hasOwnBackoff: true });
    return pipe(ignoreNotFound(read), IO.map((found) => found._tag === "Some" ? found.value : undefined));
  }

  #send(method: "PUT" | "POST", lease: Lease): IO.IO<Failure, Lease, Env> {
    const action = method === "PUT"
      ? onObject("update", leases, this.ref)
      : onObject("create", leases, this.ref, "namespace");
    return call(action, { method, query: { fieldManager: "penstock" }, body: typed(leases, lease) });
  }
}

/** Whether another write, or a deletion, came between our read and our write. */
export function isOvertaken(error: Failure): boolean {
  return error._tag === "KubeError" &&
    (error.code === 409 || (error.code === 404 && error.details.kind === leases.plural));
}

/** The server takes a time only with six decimals. */
function microTime(): string {
  return new Date().toISOString().replace("Z", "000Z");
}

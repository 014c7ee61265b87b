import * as IO from "../../io/mod.ts";
import type { FileError } from "../error.ts";
import { type Action, failureOf } from "./failure.ts";
import { isDevice } from "./platform.ts";

/**
 * A series of calls on one file, and the cleanup after them. Cancellation stops the waiting for a call, but not the
 * call, so the cleanup waits for it.
 */
export abstract class FileSession {
  /** Set for a pipe or a device, where a call may never end. The cleanup is then left to follow it unawaited. */
  protected mayBlock = false;
  protected closed = false;
  #last: Promise<unknown> | undefined;
  #inCall = false;

  constructor(protected readonly action: Action) {}

  /** Lets go of whatever the calls have acquired. */
  protected abstract release(): Promise<void> | void;

  /** Notes what is at the path. Once closed, it throws, so that a pipe is not opened while `close` waits. */
  protected found(info: Deno.FileInfo | undefined): void {
    if (this.closed) throw new Deno.errors.BadResource();
    this.mayBlock = info ? !info.isFile : isDevice(this.action.path);
  }

  protected call<A>(fn: () => Promise<A>): IO.IO<FileError, A> {
    return IO.tryPromise(() => this.track(fn), (thrown) => failureOf(this.action, thrown));
  }

  /** Starts a call that `close` will wait for. */
  protected track<A>(fn: () => Promise<A>): Promise<A> {
    this.#inCall = true;
    return this.#last = fn().finally(() => this.#inCall = false);
  }

  /** Ends the session. It may be called more than once. */
  close(): IO.IO<FileError, void> {
    return IO.tryPromise(async () => {
      if (this.closed) return;
      this.closed = true;
      const released = Promise.allSettled([this.#last]).then(() => this.release());
      if (this.#inCall && this.mayBlock) released.catch(() => {});
      else await released;
    }, (thrown) => failureOf(this.action, thrown));
  }
}

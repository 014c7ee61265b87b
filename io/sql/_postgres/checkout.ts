import * as IO from "../../mod.ts";
import type { SqlError } from "../error.ts";
import type { Session } from "./session.ts";
import type { Sessions, Waiter } from "./sessions.ts";

/** The use of one session, from its first job until `release`. */
export class Checkout {
  session: Session | undefined;

  /** With `isForOneJob`, it releases itself. */
  constructor(private readonly sessions: Sessions, private readonly isForOneJob = false) {}

  /** Runs a job. Cancelling ends the wait for a session or for the job before, or stops the statement on the server. */
  run<A>(job: (session: Session) => Promise<A>, onError: (thrown: unknown) => SqlError): IO.IO<SqlError, A> {
    return IO.callback<SqlError, A>((resume) => {
      let isCancelled = false;
      let isStarted = false;
      let ended: Promise<unknown> | undefined;
      const end = (outcome: IO.IO<SqlError, A>) => {
        if (isCancelled) return;
        const released = this.isForOneJob ? this.release() : undefined;
        return released ? released.then(() => resume(outcome)) : resume(outcome);
      };
      const start = (session: Session) => {
        isStarted = !isCancelled;
        return isStarted ? job(session) : Promise.reject();
      };
      const waiter: Waiter = {
        resolve: (session) => {
          this.session = session;
          ended = session.enqueue(() => start(session)).then((value) => end(IO.succeed(value)), waiter.reject);
        },
        reject: (thrown) => isCancelled || end(IO.fail(onError(thrown))),
      };
      if (this.session) waiter.resolve(this.session);
      else this.sessions.take(waiter);
      return async () => {
        isCancelled = true;
        this.sessions.withdraw(waiter);
        if (isStarted) await Promise.all([this.session?.interrupt(), ended]);
        if (this.isForOneJob) await this.release();
      };
    });
  }

  /** Hands the session back, with no transaction open. */
  release(): Promise<void> | void {
    const { session, sessions } = this;
    this.session = undefined;
    if (!session) return;
    if (!session.inTransaction && !session.isBusy) return sessions.giveBack(session);
    return session.enqueue(() => session.rollBack()).then(() => sessions.giveBack(session));
  }
}

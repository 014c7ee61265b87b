import * as IO from "../../mod.ts";
import type { SqlError } from "../error.ts";
import type { Session } from "./session.ts";
import type { Sessions, Waiter } from "./sessions.ts";

/** The use of one session, from its first job until `release`. */
export class Lease {
  session: Session | undefined;

  constructor(private readonly sessions: Sessions) {}

  /** Runs a job. Cancelling ends the wait for a session or for the job before, or stops the statement on the server. */
  run<A>(job: (session: Session) => Promise<A>, onError: (thrown: unknown) => SqlError): IO.IO<SqlError, A> {
    return IO.callback<SqlError, A>((resume) => {
      let cancelled = false;
      let started: Promise<A> | undefined;
      const waiter: Waiter = {
        resolve: (session) => {
          this.session = session;
          session.enqueue(() => cancelled ? Promise.reject() : started = job(session))
            .then((value) => resume(IO.succeed(value)), waiter.reject);
        },
        reject: (thrown) => cancelled || resume(IO.fail(onError(thrown))),
      };
      if (this.session) waiter.resolve(this.session);
      else this.sessions.take(waiter);
      return () => {
        cancelled = true;
        this.sessions.withdraw(waiter);
        return started && Promise.allSettled([this.session!.interrupt(), started]);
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

import { pipe } from "../../../function/mod.ts";
import { done } from "../../_kit/mod.ts";
import * as IO from "../../mod.ts";
import { checkPlacement, type DirectConnection, Fragment, type Wanted } from "../_query/mod.ts";
import type {
  Changes,
  Connection,
  Cursor,
  Query,
  ReadHints,
  Row,
  Statement,
  Transaction,
  TransactionOptions,
  Value,
} from "../driver.ts";
import { SqlError } from "../error.ts";
import { Checkout } from "./checkout.ts";
import { InnerCursor } from "./cursor.ts";
import { closed, failureOf, statementFailure, UnreadableRows } from "./failure.ts";
import { OuterCursor } from "./outer_cursor.ts";
import type { Parameter, Pool, Result } from "./pg.ts";
import { RowDecoder } from "./rows.ts";
import type { Session } from "./session.ts";
import { Sessions } from "./sessions.ts";
import { begins, checkUse, piecesOf, textFor, translate, type Translated } from "./text.ts";
import { begin } from "./transaction.ts";
import { parametersOf } from "./values.ts";

/** What all connections to one pool share. */
interface Shared {
  readonly sessions: Sessions;
  readonly plainRows: RowDecoder;
  readonly naturalRows: RowDecoder;
}

const pools = /* @__PURE__ */ new WeakMap<Pool, Shared>();

export function connectionTo(pool: Pool): DirectConnection {
  const shared = pools.get(pool) ??
    { sessions: new Sessions(pool), plainRows: new RowDecoder(false), naturalRows: new RowDecoder(true) };
  pools.set(pool, shared);
  const link = new PoolConnection(shared);
  const connection = link.connection();
  return {
    ...connection,
    reserve: () => IO.sync(() => new PoolConnection(shared, link).connection()),
    direct: {
      mostConnections: pool.options?.max,
      replaces: connection.prepare,
      run: (source, wanted, natural, isSideBySide) =>
        isSideBySide && source instanceof Fragment ? link.runNow(source, wanted, natural) : undefined,
    },
  };
}

/** A statement with its values, checked and ready to be sent. */
interface CheckedStatement {
  readonly translated: Translated;
  readonly text: string;
  readonly values: readonly Parameter[];
  readonly onError: (thrown: unknown, offset?: number) => SqlError;
}

/** Each statement has a session to itself, unless a transaction is open. Then they all use that one's. */
class PoolConnection {
  readonly #checkout: Checkout;
  /** Those that hold a session of their own. */
  readonly #cursors = new Set<Cursor>();
  #depth = 0;
  #closed = false;

  constructor(private readonly shared: Shared, private readonly parent?: PoolConnection) {
    this.#checkout = new Checkout(shared.sessions);
  }

  connection(): Connection {
    return {
      system: "postgresql",
      prepare: (text, source) => IO.succeed(this.#statement(text, source)),
      begin: () => IO.suspend(() => this.#begin({})),
      beginWith: (options) => IO.suspend(() => this.#begin(options)),
      close: () =>
        pipe(
          IO.sync(() => void (this.#closed = true)),
          IO.onExit(() => this.#cursors.size > 0 && IO.forEach([...this.#cursors], (cursor) => cursor.close())),
          IO.onExit(() => this.#checkout.release()),
        ),
    };
  }

  runNow({ text, pieces, values }: Fragment, wanted: Wanted, natural: boolean): IO.IO<SqlError, Row[] | Changes> {
    const ready = this.#check(text, translate(pieces), values, wanted !== "changes");
    if (ready instanceof SqlError) return IO.fail(ready);
    if (wanted === "changes") return this.#run(ready, changesOf);
    return this.#run(ready, this.#rowsOf({ first: wanted === "first", natural }));
  }

  get #isClosed(): boolean {
    return this.#closed || (this.parent !== undefined && this.parent.#closed && this.#depth === 0);
  }

  #statement(text: string, source: Query | undefined): Statement {
    const own = source instanceof Fragment && source.text === text ? translate(source.pieces) : undefined;
    const ready = <A>(
      values: readonly Value[],
      isQuery: boolean,
      use: (ready: CheckedStatement) => IO.IO<SqlError, A>,
    ) =>
      IO.suspend(() => {
        const checked = this.#check(text, own ?? translate(piecesOf(text, values.length)), values, isQuery);
        return checked instanceof SqlError ? IO.fail(checked) : use(checked);
      });
    const cursor = (values: readonly Value[], hints?: ReadHints): Cursor => {
      let made: Cursor | undefined;
      const open = (most: number) => ready(values, true, (it) => (made = this.#cursor(it, hints)).read(most));
      return {
        read: (most) => made?.read(most) ?? open(most),
        close: () => made ? (this.#cursors.delete(made), made.close()) : done,
      };
    };
    return {
      query: (values, hints) => ready(values, true, (it) => this.#run(it, this.#rowsOf(hints))),
      execute: (values) => ready(values, false, (it) => this.#run(it, changesOf)),
      cursor: (own ?? translate([text])).onlyReads ? cursor : undefined,
    };
  }

  #check(
    source: string,
    translated: Translated,
    given: readonly Value[],
    isQuery: boolean,
  ): CheckedStatement | SqlError {
    let values: readonly Parameter[] | undefined;
    const onError = (thrown: unknown, offset = 0) =>
      statementFailure({ source, sent: textFor(translated, values ?? []), values, offset }, thrown);
    try {
      if (this.#isClosed) throw closed();
      checkUse(translated, given.length, isQuery, this.#depth > 0);
      checkPlacement(translated.misplaced, given);
      values = parametersOf(given);
      return { translated, text: textFor(translated, values), values, onError };
    } catch (thrown) {
      return onError(thrown);
    }
  }

  #decoder(hints: ReadHints | undefined): RowDecoder {
    return hints?.natural ? this.shared.naturalRows : this.shared.plainRows;
  }

  #rowsOf(hints: ReadHints | undefined): (session: Session, result: Result) => Row[] | Promise<Row[]> {
    const decoder = this.#decoder(hints);
    return (session, { fields, rows }) => {
      const table = { fields, rows: hints?.first ? rows.slice(0, 1) : rows };
      const decode = () => {
        try {
          return decoder.decode(table);
        } catch (thrown) {
          throw new UnreadableRows(thrown);
        }
      };
      return decoder.learnTypes(session, table)?.then(decode) ?? decode();
    };
  }

  #run<T extends Result | Result[], A>(
    { translated, text, values, onError }: CheckedStatement,
    read: (session: Session, result: T) => A | Promise<A>,
  ): IO.IO<SqlError, A> {
    const job = (session: Session) => {
      // If a script fails between its own BEGIN and COMMIT, its transaction stays open.
      session.inTransaction ||= translated.heads.some(begins);
      return session.send<T>(text, values).then((result) => read(session, result));
    };
    return (this.#depth > 0 ? this.#checkout : new Checkout(this.shared.sessions, true)).run(job, onError);
  }

  #cursor(ready: CheckedStatement, hints: ReadHints | undefined): Cursor {
    const query = { ...ready, decoder: this.#decoder(hints) };
    if (this.#depth > 0) return new InnerCursor(query, this.#checkout.session!);
    const cursor = new OuterCursor(query, this.shared.sessions);
    this.#cursors.add(cursor);
    return cursor;
  }

  #begin(options: TransactionOptions): IO.IO<SqlError, Transaction> {
    if (this.#isClosed) return IO.fail(failureOf("Cannot begin the transaction", closed()));
    const depth = this.#depth;
    const leave = () => (this.#depth = depth) === 0 && this.#checkout.release();
    return pipe(
      begin(this.#checkout, depth, options),
      IO.map(({ commit, rollback }): Transaction => {
        this.#depth = depth + 1;
        return {
          commit: () => pipe(commit(), IO.onExit(({ _tag }) => _tag === "Success" && leave())),
          rollback: () => pipe(rollback(), IO.onExit(leave)),
        };
      }),
      IO.onExit(({ _tag }) => _tag !== "Success" && leave()),
    );
  }
}

function changesOf(_: Session, results: Result | Result[]): Changes {
  const writes = [results].flat().filter(({ command }) => /^(INSERT|UPDATE|DELETE|MERGE)$/.test(command ?? ""));
  return { changes: writes.reduce((sum, { rowCount }) => sum + (rowCount ?? 0), 0), lastInsertRowid: 0 };
}

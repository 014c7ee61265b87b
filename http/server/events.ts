import { checkDuration } from "../../either/_message/mod.ts";
import { startTimer } from "../../function/_time/mod.ts";
import type { RunArguments } from "../../io/_kit/mod.ts";
import * as IO from "../../io/mod.ts";
import { forEach, type Stream } from "../../io/stream/mod.ts";
import { formatEvent } from "../_wire/mod.ts";
import { report } from "./_answer.ts";
import { Call } from "./_call.ts";
import { CancelScope } from "./_cancel_scope.ts";
import type { Context } from "./handler.ts";
import type { RecoverOptions } from "./recover.ts";

/** A server-sent event, to be sent. */
export interface SentEvent {
  /** Its text. A line break of any kind arrives as LF. */
  readonly data: string;
  /** Its type, which for a client is `"message"` by default. A line break or a NUL in it becomes a space. */
  readonly event?: string | undefined;
  /** What a browser sends as `Last-Event-ID` when it reconnects. A line break or a NUL in it becomes a space. */
  readonly id?: string | number | undefined;
}

/** How to send events. `onError` hears of a failure of the stream. */
export interface EventsOptions extends RecoverOptions {
  /**
   * The milliseconds of silence after which a comment goes out. The default is 15,000, and `Infinity` sends none. The
   * first goes out after half a second at most.
   */
  readonly keepAlive?: number | undefined;
}

// Neither a cache nor nginx may hold events back.
const HEADERS = { "content-type": "text/event-stream", "cache-control": "no-cache", "x-accel-buffering": "no" };

/**
 * Answers with server-sent events. The stream runs from when the body is read, and no faster than the client reads. It
 * is released when the client leaves, and as soon as `serve` starts to stop, which ends the response cleanly. If it
 * fails, that goes to `onError`, and the response breaks off, so that the client does not take it for whole.
 *
 * - A client who falls too far behind a `broadcast` is cut off by that stream's failure.
 * - For `serve` to end it cleanly, middleware must pass the context on. A client that has stopped reading, until its
 *   socket is full, still makes `serve` wait for `drainTimeout`.
 * - A line break starts no field. In `data` it arrives as LF, and in `event` and `id` as a space.
 *
 * @example
 * ```ts
 * import * as Server from "@penstock/fp/http/server";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const news = Stream.fromIterable([{ event: "greeting", data: "hello" }]);
 * const app = Server.router({ "GET /news": (_, context) => Server.events(news, context) });
 * assertEquals(await (await app(new Request("http://localhost/news"))).text(), "event: greeting\ndata: hello\n\n");
 * ```
 */
export function events<R>(
  stream: Stream<unknown, SentEvent, R>,
  context: Context<unknown>,
  ...options: RunArguments<R, EventsOptions>
): Response;
export function events(
  stream: Stream<unknown, SentEvent>,
  context: Context<unknown>,
  options: EventsOptions & { readonly env?: object } = {},
): Response {
  const { keepAlive = 15_000, env } = options;
  checkDuration("keepAlive", keepAlive);
  if (keepAlive === 0) throw new RangeError("keepAlive must be more than 0. To send no comments, pass Infinity");
  if (!(context?.signal instanceof AbortSignal)) {
    throw new TypeError(
      "Cannot send the events: pass the handler's second argument. Server.router gives a handler one",
    );
  }
  const state = context instanceof Call ? context.state : undefined;
  if (state?.request.method === "HEAD") return new Response(null, { headers: HEADERS });
  const onError = options.onError ?? state?.onError;
  const tell = (error: unknown) => report(error, onError, context);

  function failed(error: unknown): false {
    tell(error);
    return false;
  }

  const feed = new Feed(keepAlive, CancelScope.of(context.signal), (send, signal) => {
    const sending = forEach(({ data, event, id }: SentEvent) => {
      if (typeof data === "string") return send(formatEvent(data, event, id));
      const advice = data === undefined ? "An event is { data: text }" : "Use JSON.stringify";
      throw new TypeError(`Cannot send the event: its data must be text, but is ${typeof data}. ${advice}`);
    })(stream);
    return IO.run(sending, { env, signal, onSuppressed: tell }).then(
      (result) => result._tag === "Right" || failed(result.left),
      (thrown) => (signal.aborted && thrown === signal.reason) || failed(thrown),
    );
  });
  return new Response(new ReadableStream(feed, { highWaterMark: 0 }), { headers: HEADERS });
}

/** Sends texts until it has no more or the signal aborts, and tells whether all went well. It does not reject. */
type Sender = (send: (text: string) => IO.IO<never, void>, signal: AbortSignal) => Promise<boolean>;

/** A proxy may hold the headers back until the body has begun. */
const FIRST_SILENCE_MS = 500;

const encoder = /* @__PURE__ */ new TextEncoder();

/** The source of a body, which runs a sender at the pace of its reader. */
class Feed implements UnderlyingDefaultSource<Uint8Array> {
  readonly #stopped = new AbortController();
  readonly #ended: Promise<void>;
  /** It is missing once the body has ended. */
  #body: ReadableStreamDefaultController<Uint8Array> | undefined;
  /** Called when the reader next asks for more. */
  #onPull: (() => void) | undefined;
  #stopTimer: (() => void) | undefined;
  #hasWritten = false;

  constructor(private readonly keepAlive: number, scope: CancelScope, sender: Sender) {
    // A body that is never read starts nothing. One that is read runs in the async context of its handler.
    this.#ended = new Promise<void>((resolve) => this.#onPull = resolve).then(async () => {
      const scopes = scope.stopping ? [scope, scope.stopping] : [scope];
      if (!this.#body || scopes.some(({ cancelled }) => cancelled)) return this.#end(true);
      const stop = (reason: unknown) => {
        this.#end(true);
        return this.cancel(reason);
      };
      for (const each of scopes) each.watch(stop);
      this.#end(await sender((text) => this.#send(text), this.#stopped.signal));
      for (const each of scopes) each.unwatch(stop);
    });
  }

  start(body: ReadableStreamDefaultController<Uint8Array>): void {
    this.#body = body;
  }

  pull(): void {
    this.#stopTimer?.();
    const silence = this.#hasWritten ? this.keepAlive : Math.min(this.keepAlive, FIRST_SILENCE_MS);
    if (this.keepAlive !== Infinity) this.#stopTimer = startTimer(silence, () => this.#write(":\n\n"));
    this.#onPull?.();
  }

  cancel(reason: unknown): Promise<void> {
    this.#body = undefined;
    this.#stopTimer?.();
    this.#stopped.abort(reason);
    this.#onPull?.();
    return this.#ended;
  }

  #send(text: string): IO.IO<never, void> {
    return IO.callback((resume) => {
      this.#onPull = () => resume(IO.succeed(undefined));
      this.#write(text);
    });
  }

  #write(text: string): void {
    this.#hasWritten = true;
    this.#stopTimer?.();
    this.#body?.enqueue(encoder.encode(text));
  }

  #end(isWhole: boolean): void {
    this.#stopTimer?.();
    if (isWhole) this.#body?.close();
    else this.#body?.error(new Error("The stream of events failed"));
    this.#body = undefined;
  }
}

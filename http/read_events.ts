import { type Opening, tooLarge, undecodable } from "../either/_decode/mod.ts";
import { checkCount, quote } from "../either/_message/mod.ts";
import { done } from "../io/_kit/mod.ts";
import { describeSize, LineSplitter, MiB } from "../io/_text/mod.ts";
import * as IO from "../io/mod.ts";
import { produce } from "../io/stream/_plan/mod.ts";
import type { Stream } from "../io/stream/mod.ts";
import { cannot, type Prepared, subjectOf } from "./_request/mod.ts";
import { clientOf, streamBody, withoutSecrets } from "./_send/mod.ts";
import { contentTypeOf, EventParser } from "./_wire/mod.ts";
import type { ReadOptions } from "./client.ts";
import type { HttpError } from "./errors.ts";
import type { HttpRequest } from "./request.ts";

const EVENT_STREAM = "text/event-stream";
const LAST_ID = "last-event-id";
/** The start of a comment or of a field, on any line. */
const FIELD = /^\uFEFF?(:|(data|event|id|retry)\b)/m;

/** A server-sent event, as it was received. */
export interface ReceivedEvent {
  /** Its type. The default is `"message"`. */
  readonly event: string;
  /** Its lines of data, joined by LF. */
  readonly data: string;
  /**
   * The latest id in the stream, which may be that of an earlier event. Until there is one, it is
   * the request's `Last-Event-ID`, or empty.
   */
  readonly id: string;
}

/** How to read server-sent events. */
export interface ReadEventsOptions extends ReadOptions {
  /** The longest line, in bytes of UTF-8, without its line end. The default is 16 MiB. */
  readonly maxLineBytes?: number | undefined;
}

/**
 * Streams the server-sent events of a response, parsed as the HTML standard says. It ends when the response does, and
 * does not reconnect. The client's timeout is for the headers and then for each silence, and its `maxBytes` for the data
 * of one event. A response of another type is a `DecodeError`, but a 204 has no events.
 *
 * A body with no field at all is a `DecodeError` too. A comment ends a silence.
 *
 * @example
 * ```ts
 * import { Either, Http, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const headers = { "content-type": "text/event-stream" };
 * const client = Http.client({ transport: () => new Response("id: 1\ndata: hello\n\n", { headers }) });
 * const events = pipe(Http.get("https://example.com/news"), Http.readEvents({ client }), Stream.collect);
 * assertEquals(await events, Either.right([{ event: "message", data: "hello", id: "1" }]));
 * ```
 */
export function readEvents(options: ReadEventsOptions = {}): (self: HttpRequest) => Stream<HttpError, ReceivedEvent> {
  const client = clientOf(options);
  const { maxBytes } = client;
  const { maxLineBytes = 16 * MiB } = options;
  checkCount("maxLineBytes", maxLineBytes);

  return (self) => {
    const lastId = self.headers.get(LAST_ID) ?? client.headers[LAST_ID] ?? "";
    return produce<ReceivedEvent>((outlet) => {
      let request: Prepared;
      let broken: IO.AnyIO | undefined;
      const action: Opening = () => ({ own: cannot(subjectOf(request)) });
      const parser = new EventParser((event) => outlet.push(event), maxBytes, lastId);
      function push(line: string): void {
        if (broken || parser.take(line)) return;
        const why = `an event has more than ${describeSize(maxBytes)} of data. Raise the client's maxBytes`;
        broken = IO.fail(tooLarge(action, why, maxBytes));
      }
      const splitter = new LineSplitter({ push, pushAll: (lines) => lines.forEach(push) }, maxLineBytes, action);
      // The standard allows no other encoding, and has invalid bytes replaced. Deno's own handling of the byte order mark
      // can drop a later one.
      const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
      /** The first characters of the body. */
      let start = "";

      function end(): void {
        // The standard drops an event whose blank line has not come. But a body with no field at all is something else.
        if (start.trim() === "" || parser.hasSeenField || FIELD.test(start)) return outlet.end();
        const message = `the body has no events, and starts ${quote(withoutSecrets(start, request), 100)}`;
        broken = IO.fail(undecodable(action, message, [{ message }]));
      }

      const body = streamBody(resuming(self, lastId), client, {
        accept: EVENT_STREAM,
        isEndless: true,
        check(exchange) {
          request = exchange.request;
          const { status, headers } = exchange.response!;
          const { type } = contentTypeOf(headers);
          if (type === EVENT_STREAM || status === 204) return done;
          const message = `the response has the status ${status} and the type ${quote(type, 60)}, not ${EVENT_STREAM}`;
          return IO.fail(undecodable(action, message, [{ message }]));
        },
        take(chunk) {
          if (!chunk) return end();
          const text = decoder.decode(chunk, { stream: true });
          const error = splitter.take(start ? text : text.replace(/^\uFEFF/, ""), false);
          start += text.slice(0, 1_000 - start.length);
          if (error) broken ??= IO.fail(error);
        },
      });
      return { fill: (most) => broken ?? body.fill(most), close: body.close };
    });
  };
}

/** The standard sends the id in UTF-8, and not at all if it is empty. */
function resuming(request: HttpRequest, id: string): HttpRequest {
  const headers = new Map(request.headers);
  if (id === "") headers.delete(LAST_ID);
  else headers.set(LAST_ID, Array.from(new TextEncoder().encode(id), (byte) => String.fromCharCode(byte)).join(""));
  return { ...request, headers };
}

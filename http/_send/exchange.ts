import { isDeno } from "../../_internal/mod.ts";
import { now, startTimer } from "../../function/_time/mod.ts";
import { keepingSpan, PendingRead } from "../../io/_kit/mod.ts";
import { type Bytes, Gatherer, readUpTo } from "../../io/_text/mod.ts";
import * as IO from "../../io/mod.ts";
import {
  initOf,
  locationOf,
  MAX_REDIRECTS,
  type Prepared,
  redirected,
  refuse,
  subjectOf,
  upload,
} from "../_request/mod.ts";
import { asksForRaw, canUndo, codingsLeft, Decompressor, withoutCoding } from "../_wire/mod.ts";
import type { Client } from "../client.ts";
import type { NetworkError, RequestError } from "../errors.ts";
import { type BodyReader, readerOf } from "./body_reader.ts";
import { ERROR_BODY_BYTES, timedOut, transportFailure } from "./failure.ts";

type Failure = RequestError | NetworkError | IO.TimeoutError;

const LATE = /* @__PURE__ */ Symbol("late");

/** An older Deno sends a request again even when its connection was new. */
function canSendOnce(): boolean {
  return isDeno() && Deno.version.deno.localeCompare("2.9.6", "en", { numeric: true }) >= 0;
}

/** One attempt at a request: its redirects, its response and its body. Closing it frees whatever is still open. */
export class Exchange {
  /** The request as it last went out, after redirects. */
  sent: Prepared;
  /** The response, once its headers have come. */
  response: Response | undefined;
  readonly #controller = new AbortController();
  #reader: BodyReader | undefined;
  #decompressor: Decompressor | undefined;
  #connection: Deno.HttpClient | undefined;
  #last: Promise<unknown> | undefined;
  #start = 0;
  #stopTimer: (() => void) | undefined;
  #drained = false;
  #mayStayCoded = false;

  /** `attempt` counts from 1. */
  constructor(readonly request: Prepared, readonly client: Client, readonly attempt: number) {
    this.sent = request;
  }

  /** Sends the request, and waits for the headers of the final response, within the client's timeout. */
  open(): IO.IO<Failure, Response> {
    return IO.tryPromise(() => this.#inTime(this.#follow()), this.#failure);
  }

  /**
   * Works as `open`, and within the same time reads the whole body of a response that has succeeded. It gives nothing
   * for another, or if the body is longer than the client's `maxBytes`. With `anyStatus` it reads every body, and leaves
   * one compressed if it was asked for so, or if its coding cannot be undone.
   */
  openAndRead(anyStatus: boolean): IO.IO<Failure, Bytes | undefined> {
    this.#mayStayCoded = anyStatus;
    const read = () => anyStatus || this.succeeded ? this.#readAll() : undefined;
    return IO.tryPromise(() => this.#inTime(this.#follow().then(read)), this.#failure);
  }

  /** Whether the response is one that readers take: a 2xx, or a 3xx if redirects are left to the caller. */
  get succeeded(): boolean {
    const { ok, status } = this.response!;
    return ok || (this.client.redirect === "manual" && status >= 300 && status < 400);
  }

  /** The response's headers, without those of a coding that is undone here. */
  get headers(): Headers {
    const { headers } = this.response!;
    return this.#decompressor ? withoutCoding(headers) : headers;
  }

  /** Makes an IO that hands the next chunk to `store` each time it runs, or `undefined` at the end. */
  nextChunk(store: (chunk: Uint8Array | undefined) => void): IO.IO<Failure, void> {
    return new PendingRead(() => this.#last = this.#next(), this.#failure).next(store);
  }

  /** Gives the start of a failed response's body. If the body breaks off or stalls, the status is still the failure. */
  readStart(): IO.IO<never, Bytes> {
    const { timeout } = this.client;
    const start = new Gatherer();
    const read = () => this.#last = start.fill(ERROR_BODY_BYTES, () => this.#next()).catch(() => {});
    return IO.map(() => start.bytes())(
      IO.race([IO.promise(read), IO.sleep(Math.min(1_000, timeout / 2, Math.max(0, this.#start + timeout - now())))]),
    );
  }

  close(): Promise<unknown> | undefined {
    this.#stopTimer?.();
    this.#decompressor?.close();
    // A server may answer before an upload has ended.
    if (this.#drained && !(this.request.body instanceof ReadableStream)) return void this.#connection?.close();
    this.#controller.abort();
    const cancelled = (this.#reader ?? this.response?.body)?.cancel().catch(() => {});
    // `fetch` obeys the signal at once. Another transport may never.
    if (this.client.transport) return undefined;
    return Promise.allSettled([this.#last, cancelled]).then(() => this.#connection?.close());
  }

  readonly #failure = (thrown: unknown): Failure =>
    thrown === LATE
      ? timedOut(this.request, this.client.timeout, "the response did not come within")
      : transportFailure(this.request, thrown, this.response ? "the response's body broke off: " : "");

  /** Whoever gets the failure closes the exchange, which is what stops the work. */
  #inTime<A>(work: Promise<A>): Promise<A> {
    this.#last = work;
    const { timeout } = this.client;
    if (timeout === Infinity) return work;
    return new Promise((resolve, reject) => {
      this.#start = now();
      this.#stopTimer = startTimer(timeout, () => reject(LATE));
      work.then((value) => {
        this.#stopTimer!();
        resolve(value);
      }, reject);
    });
  }

  async #readAll(): Promise<Bytes | undefined> {
    const response = this.response!;
    const { headers } = response;
    const limit = this.client.maxBytes;
    // The declared length of a compressed body says nothing about its decoded one.
    const isPlain = !headers.has("content-encoding") && !headers.has("transfer-encoding");
    const declared = isPlain ? Number(headers.get("content-length") ?? NaN) : NaN;
    if (declared > limit && response.body) return undefined;
    // `fetch` holds a body to its declared length, and reads it whole far faster than in chunks.
    if (declared <= limit && response.type === "basic" && !this.client.transport) {
      const bytes = await (response.bytes?.() ?? response.arrayBuffer().then((buffer) => new Uint8Array(buffer)));
      this.#drained = true;
      return bytes;
    }
    const bytes = await readUpTo(limit, () => this.#next());
    return bytes.length > limit ? undefined : bytes;
  }

  #next(): Promise<Uint8Array | undefined> {
    return this.#decompressor ? this.#decompressor.next() : this.#nextRaw();
  }

  async #nextRaw(): Promise<Uint8Array | undefined> {
    this.#reader ??= readerOf(this.response!);
    const chunk = (await this.#reader?.read())?.value;
    if (!chunk) this.#drained = true;
    return chunk;
  }

  async #follow(): Promise<Response> {
    const { signal } = this.#controller;
    let request = this.request;
    for (let count = 0;; count++) {
      const response = await keepingSpan(() => this.#send(request));
      if (response.type === "opaqueredirect") {
        throw refuse(subjectOf(request), "it redirects, and a browser hides where");
      }
      const location = this.client.redirect === "manual" ? null : locationOf(response);
      if (location === null && !signal.aborted) return this.#accept(response, request);
      await response.body?.cancel().catch(() => {});
      signal.throwIfAborted();
      const next = count < MAX_REDIRECTS
        ? redirected(request, response.status, location!)
        : `it redirects more than ${MAX_REDIRECTS} times`;
      if (typeof next === "string") throw refuse(subjectOf(this.request), next);
      request = this.sent = next;
    }
  }

  #accept(response: Response, { headers: sent }: Prepared): Response {
    const codings = codingsLeft(response, sent);
    // A range counts the compressed bytes, and a part of those cannot be decompressed.
    if (codings.length > 0 && response.body && response.status !== 206) {
      const staysCoded = this.#mayStayCoded && (asksForRaw(sent) || !canUndo(codings));
      if (!staysCoded) this.#decompressor = new Decompressor(codings, () => this.#nextRaw());
    }
    return this.response = response;
  }

  #send(request: Prepared): Response | Promise<Response> {
    const { transport, atMostOnce, redirect } = this.client;
    const init: RequestInit & { client?: Deno.HttpClient } = initOf(request);
    const signal = init.signal = this.#controller.signal;
    const isForFetch = !transport || transport === fetch;
    if (init.body instanceof ReadableStream) init.body = upload(init.body, signal, isForFetch);
    // A browser hides where a redirect leads, so there it has to follow by itself.
    if (redirect === "manual" || isDeno() || "process" in globalThis) init.redirect = "manual";
    if (atMostOnce && isForFetch) {
      if (!canSendOnce()) throw refuse(subjectOf(request), "atMostOnce needs Deno 2.9.6 or later");
      init.client = this.#connection ??= Deno.createHttpClient({ poolMaxIdlePerHost: 0 });
    }
    return transport ? transport(new Request(request.url.href, init)) : fetch(request.url.href, init);
  }
}

import { hideSecrets } from "../../../_internal/mod.ts";
import { MiB, readUpTo } from "../../../io/_text/mod.ts";
import * as IO from "../../../io/mod.ts";
import { contentTypeOf, withoutCoding } from "../../_wire/mod.ts";
import type * as Http from "../../mod.ts";
import type { Failure } from "../error.ts";
import type { Action } from "./action.ts";
import type { Channel } from "./cluster.ts";
import { failureOf, RENEWABLE } from "./status.ts";
import { warningsIn } from "./warnings.ts";

/** A Status may quote an object several times over. */
const LARGEST_STATUS = 16 * MiB;

/** One request with its retries. It keeps what the HTTP client drops: the warnings, and all of a long Status. */
export class ResponseObserver {
  readonly client: Http.Client;
  readonly #warnings: string[] = [];
  #status: string | undefined;

  constructor(
    private readonly action: Action,
    private readonly channel: Channel,
    private readonly warn: (text: string) => void,
  ) {
    const { http } = channel;
    this.client = { ...http, transport: async (request) => this.#look(await http.transport!(request)) };
  }

  /** Hands the warnings on. In the transport, a handler that throws would pass for a network error. */
  readonly report: IO.IO<never, void> = IO.sync(() => this.#warnings.splice(0).forEach((text) => this.warn(text)));

  failure(error: Http.HttpError): Failure {
    if (error._tag !== "StatusError") return error;
    const token = this.client.headers.authorization?.slice("Bearer ".length) ?? "";
    // Anything shorter is no secret, and would be found everywhere.
    const body = this.#status && hideSecrets(this.#status, token.length < 6 ? [] : [token]);
    const failure = failureOf(this.action, error.status, body ?? error.body);
    const isRenewable = error.status === 401 && this.channel.expire;
    return isRenewable ? Object.defineProperty(failure, RENEWABLE, { value: true }) : failure;
  }

  #look(response: Response): Response {
    const { ok, status, body } = response;
    this.#warnings.push(...warningsIn(response.headers));
    this.#status = undefined;
    if (ok || !body || !contentTypeOf(response.headers).isJson) return response;
    const reader = body.getReader();
    const whole = new ReadableStream<Uint8Array>({
      pull: async (controller) => {
        const bytes = await readUpTo(LARGEST_STATUS, async () => (await reader.read()).value);
        await reader.cancel();
        controller.enqueue(bytes);
        controller.close();
        this.#status = new TextDecoder().decode(bytes);
      },
      cancel: () => reader.cancel(),
    });
    return new Response(whole, { status, headers: withoutCoding(response.headers) });
  }
}

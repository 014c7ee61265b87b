import { quote, redactUrl } from "../either/_message/mod.ts";
import { type Either, left, right } from "../either/mod.ts";
import { checkEncoding } from "../io/_text/mod.ts";
import * as IO from "../io/mod.ts";
import { type Page as StreamPage, paginate, type Stream, suspend } from "../io/stream/mod.ts";
import type { Given } from "../option/_shape/mod.ts";
import { movedTo, prepare, type Prepared, refuse, resolve, subjectOf } from "./_request/mod.ts";
import { checked, clientOf, jsonOf, performPrepared, type Reply } from "./_send/mod.ts";
import { parseLinks } from "./_wire/mod.ts";
import type { HttpError, RequestError } from "./errors.ts";
import type { ReadJsonOptions } from "./read.ts";
import type { HttpRequest } from "./request.ts";

/** One page of a list that comes in several responses. */
export interface Page<A> {
  /** Its body. */
  readonly value: A;
  /** Where it came from, after redirects. */
  readonly url: string;
  /** The URL of the page after it. To go on from there later, give it to `Http.get`. The last page has none. */
  readonly next: string | undefined;
}

type NextRequest = Either<RequestError, Prepared>;
type Pages<A> = StreamPage<Page<A>, NextRequest>;

const LOOP = "its links to the next page go round in a loop";

/**
 * Streams the JSON of a response, and of each that its `Link` with `rel="next"` leads to. A page is asked for only when
 * it is needed, with a GET that has the headers of the first request. A link to another origin drops credentials, as a
 * redirect does. A link that cannot be followed, or that leads back to an earlier page, is a `RequestError`.
 *
 * That failure comes after the page that has the link. No page comes twice, unless the loop is longer than 10,000
 * pages. The stream also ends at a 204, and at a link that says `results="false"`.
 *
 * @example
 * ```ts
 * import { Either, Http, pipe } from "@penstock/fp";
 * import * as Stream from "@penstock/fp/io/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const client = Http.client({
 *   transport: ({ url }) =>
 *     url.endsWith("=2") ? Response.json(["c"]) : Response.json(["a", "b"], { headers: { link: "<?page=2>; rel=next" } }),
 * });
 * const pages = pipe(Http.get("https://example.com/items"), Http.readPages({ client }), Stream.map((page) => page.value));
 * assertEquals(await Stream.collect(pages), Either.right([["a", "b"], ["c"]]));
 * ```
 */
export function readPages<A = unknown>(
  options: ReadJsonOptions<A> = {},
): (self: HttpRequest) => Stream<HttpError, Page<Given<A>>> {
  checkEncoding(options);
  const client = clientOf(options);

  return (self) =>
    suspend(() => {
      const visited = new VisitedPages();

      function pageOf(reply: Reply, request: Prepared, value: A): Pages<A> {
        const { sent } = reply;
        visited.add(request);
        if (sent.url !== request.url) visited.add(sent);
        const link = nextLink(reply);
        // A page whose link is bad must not pass for the last one. Going on from itself meets the failure again.
        const next = link && (link._tag === "Right" ? link.right : sent.url).href;
        return { items: [{ value, url: sent.url.href, next }], next: link && follow(link, sent) };
      }

      function follow(link: Either<string, URL>, from: Prepared): NextRequest {
        if (link._tag === "Left") return left(refuse(subjectOf(from), link.left));
        const next = movedTo(from, link.right, true);
        return visited.has(next) ? left(refuse(subjectOf(from), LOOP)) : right(next);
      }

      const read = IO.fn(function* (next: NextRequest) {
        const request = yield* next;
        const reply = yield* performPrepared(request, client);
        if (reply.response.status === 204) return { items: [] };
        if (visited.has(reply.sent)) return yield* IO.fail(refuse(subjectOf(request), LOOP));
        return pageOf(reply, request, yield* checked(jsonOf(reply, options), reply, options));
      });

      return paginate(prepare(self, client, "application/json"), read);
    }) as Stream<HttpError, Page<Given<A>>>;
}

/** Where the next page is, or why that cannot be told. The last page has neither. */
function nextLink({ headers, sent: { url } }: Reply): Either<string, URL> | undefined {
  const { links, rest } = parseLinks(headers.get("link") ?? "");
  const target = links.find(({ relations, anchor, isEmpty }) =>
    relations.includes("next") && !isEmpty && (anchor === undefined || resolve(anchor, url)?.href === url.href)
  )?.target;
  if (target === undefined) {
    return /\bnext\b/i.test(rest)
      ? left('its Link header is malformed. A link is written <URL>; rel="next"')
      : undefined;
  }
  const next = resolve(target, url);
  return next ? right(next) : left(`its next page, ${quote(redactUrl(target))}, is not an http: or https: URL`);
}

const MOST_REMEMBERED = 10_000;

/** The pages that were read, in bounded memory. A loop too long for it is caught on a later round, by Brent's method. */
class VisitedPages {
  readonly #recent = new Set<string>();
  #landmark: string | undefined;
  #count = 0;

  add(request: Prepared): void {
    const key = keyOf(request);
    if (Number.isInteger(Math.log2(++this.#count))) this.#landmark = key;
    if (this.#recent.add(key).size > MOST_REMEMBERED) this.#recent.delete(this.#recent.values().next().value!);
  }

  has(request: Prepared): boolean {
    const key = keyOf(request);
    return key === this.#landmark || this.#recent.has(key);
  }
}

function keyOf({ method, url }: Prepared): string {
  return `${method} ${url.origin}${url.pathname}${url.search}`;
}

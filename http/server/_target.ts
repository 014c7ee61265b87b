// The one parse of a request's URL, so that the router and an auth check never disagree about its path.

/** A URL whose path parsing would leave as it is. The host and the path are captured. */
const PLAIN_URL = /^https?:\/\/([^/?#]+)((?:\/(?!\.)[\w!$&'()*+,.:;=@~-]*)+)(?:\?|$)/;
const HOST = /^(?:[\w.~-]+|\[[\da-f:.]+\])(?::\d*)?$/i;

let lastGoodHost: string | undefined;

/** Where a request is aimed. */
export class RequestTarget {
  /** The same as `url.pathname`. For a bad request it is only good for the log. */
  readonly path: string;
  /** What makes this a bad request, if anything does. */
  readonly fault: string | undefined;
  #url: URL | undefined;

  constructor(readonly href: string, host: string | null) {
    // Deno pastes the Host header into the URL unchecked, where `h/admin?` would change the path.
    if (host && host !== lastGoodHost) {
      if (HOST.test(host) && URL.canParse(`http://${host}`)) lastGoodHost = host;
      else this.fault = "The Host header is not a valid host";
    }
    const plain = PLAIN_URL.exec(href);
    if (plain?.[1] === host && !this.fault) {
      this.path = plain[2]!;
      return;
    }
    const url = this.#url = URL.parse(href) ?? undefined;
    if (!url) this.fault ??= "The URL is not valid";
    else if (!hasValidEscapes(url.pathname)) {
      this.fault ??= "The path has a % escape that is malformed, or is not UTF-8";
    } else normalize(url);
    this.path = url?.pathname ?? "";
  }

  get url(): URL {
    return this.#url ??= new URL(this.href);
  }
}

/** Gives a URL's path its one spelling, so that `/%61dmin` is `/admin` to everyone. The URL escapes again what it must. */
export function normalize(url: URL): string {
  url.pathname = url.pathname.replace(/%[\da-f]{2}/gi, (escape) => {
    const character = String.fromCharCode(parseInt(escape.slice(1), 16));
    return /(?![/\\%?#])[!-~]/.test(character) ? character : escape.toUpperCase();
  });
  return url.pathname;
}

/** Whether every `%` starts an escape, and the escapes spell UTF-8. */
export function hasValidEscapes(text: string): boolean {
  try {
    decodeURIComponent(text);
    return true;
  } catch {
    return false;
  }
}

import { tagOf } from "../../option/_shape/mod.ts";
import { toError } from "../_message/mod.ts";
import { type Either, right } from "../mod.ts";
import { refuse } from "./_refuse.ts";
import { ConvertError } from "./error.ts";

/** Two conversions, between a value `A` and its stored form `B`. */
export interface Codec<A, B> {
  /** Gives the stored form. */
  readonly encode: (value: A) => Either<ConvertError, B>;
  /** Gives the value. */
  readonly decode: (stored: B) => Either<ConvertError, A>;
}

/**
 * Makes a codec from two functions. Each may give its result or an Either of it, and may throw. Whatever goes wrong
 * becomes a `ConvertError`, whose `target` is `name` if there is one.
 *
 * @example
 * ```ts
 * import { Either } from "@penstock/fp";
 * import * as Convert from "@penstock/fp/either/convert";
 * import { assert, assertEquals } from "@std/assert";
 *
 * const url = Convert.codec({ name: "URL", encode: (url: URL) => url.href, decode: (text: string) => new URL(text) });
 * assertEquals(url.encode(new URL("https://example.com")), Either.right("https://example.com/"));
 * assert(Either.isLeft(url.decode("nonsense")));
 * ```
 */
export function codec<A, B>(functions: {
  readonly name?: string | undefined;
  readonly encode: (value: A) => B | Either<unknown, B>;
  readonly decode: (stored: B) => A | Either<unknown, A>;
}): Codec<A, B> {
  const { name = "value", encode, decode } = functions;
  return { encode: guarded(encode, `stored ${name}`), decode: guarded(decode, name) };
}

function guarded<A, B>(
  fn: (input: A) => B | Either<unknown, B>,
  target: string,
): (input: A) => Either<ConvertError, B> {
  return (input) => {
    let error: unknown;
    try {
      const result = fn(input) as Either<unknown, B>;
      if (tagOf(result) !== "Left" && tagOf(result) !== "Right") return right(result as B);
      if (result._tag === "Right") return result;
      if (result.left instanceof ConvertError) return result as Either<ConvertError, never>;
      error = result.left;
    } catch (thrown) {
      error = thrown;
    }
    return refuse(input, target, toError(error).message, error);
  };
}

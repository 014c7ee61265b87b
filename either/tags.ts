import { type Caught, type Handled, type HandlersOf, type KnownTag, tagOf } from "../option/_shape/mod.ts";
import type { Either, LeftOf, RightOf } from "./either.ts";

/**
 * Recovers from the failures that have this `_tag`, and removes them from the type. Others pass.
 *
 * @example
 * ```ts
 * import { Either, pipe, TaggedError } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * class NotFound extends TaggedError {
 *   readonly _tag = "NotFound";
 * }
 *
 * const name = pipe(Either.left(new NotFound("no such user")), Either.catchTag("NotFound", () => Either.right("guest")));
 * assertEquals(name, Either.right("guest"));
 * ```
 */
export function catchTag<E, const Tag extends KnownTag<E>, T extends Either<unknown, unknown>>(
  tag: Tag,
  fn: (error: Caught<E, Tag>) => T,
): <F extends E, A>(
  self: Either<F, A> & Either<E, unknown>,
) => Either<Exclude<F, { readonly _tag: Tag }> | LeftOf<T>, A | RightOf<T>> {
  return (self) => (self._tag === "Left" && tagOf(self.left) === tag ? fn(self.left as Caught<E, Tag>) : self) as never;
}

/**
 * Makes a function of an error that calls the handler for its `_tag`. Leaving a tag out is a compile error.
 *
 * @example
 * ```ts
 * import { Either, pipe } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * type Problem = { _tag: "NotFound" } | { _tag: "Invalid"; field: string };
 *
 * const describe = (problem: Problem) =>
 *   pipe(problem, Either.matchTag({ NotFound: () => "not found", Invalid: ({ field }) => `bad ${field}` }));
 * assertEquals(describe({ _tag: "Invalid", field: "age" }), "bad age");
 * ```
 */
export function matchTag<E extends { readonly _tag: string }, Handlers extends HandlersOf<E>>(
  handlers: Handlers,
): (error: E & Handled<Handlers>) => Handlers[keyof Handlers] extends (error: never) => infer B ? B : never {
  return (error) => {
    if (!Object.hasOwn(handlers, error._tag)) {
      throw new TypeError(`Cannot match the error: no handler has the tag "${error._tag}"`, { cause: error });
    }
    return (handlers as unknown as Record<string, (error: E) => never>)[error._tag]!(error);
  };
}

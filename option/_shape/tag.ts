/** @internal */
export type TagOf<E> = E extends { readonly _tag: infer Tag extends string } ? Tag : never;

/**
 * The members of `E` that have the tag.
 *
 * @internal
 */
export type WithTag<E, Tag> = Extract<E, { readonly _tag: Tag }>;

/**
 * The tags that a handler may name. Outside a `pipe` the failure type is not known yet, and any will do.
 *
 * @internal
 */
export type KnownTag<E> = unknown extends E ? string : TagOf<E>;

/**
 * What the handler of a tag receives.
 *
 * @internal
 */
export type Caught<E, Tag> = unknown extends E ? { readonly _tag: Tag } : WithTag<E, Tag>;

/**
 * A handler for each tag of `E`. Outside a `pipe`, where `E` is not known, each annotates its own parameter.
 *
 * @internal
 */
export type HandlersOf<E> = {
  readonly [Tag in TagOf<E>]: (error: string extends Tag ? never : WithTag<E, Tag>) => unknown;
};

/**
 * The errors that some handlers accept.
 *
 * @internal
 */
export type Handled<Handlers> = {
  [Tag in keyof Handlers]: { readonly _tag: Tag } & (Handlers[Tag] extends (error: infer E) => unknown ? E : never);
}[keyof Handlers];

/** The `_tag` of any value, or `undefined`. */
export function tagOf(error: unknown): unknown {
  return (error as { _tag?: unknown } | null | undefined)?._tag;
}

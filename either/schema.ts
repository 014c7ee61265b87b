/** A schema of any library that implements Standard Schema, version 1: Zod, Valibot, ArkType and others. */
export interface StandardSchema<A> {
  /** The part that all such libraries share. */
  readonly "~standard": {
    readonly version: 1;
    readonly types?: { readonly output: A } | undefined;
    readonly validate: (value: unknown) => SchemaResult | Promise<SchemaResult>;
  };
}

/** @internal */
export type SchemaResult =
  | { readonly value: unknown; readonly issues?: undefined }
  | { readonly issues: readonly SchemaIssue[] };

/** @internal */
export interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

/** What checks that unknown data is an `A`: a Standard Schema, or a type guard. */
export type Schema<A> = StandardSchema<A> | ((value: unknown) => value is A);

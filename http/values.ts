/** A value of a query, a form or a header. `undefined` and `null` are left out. */
export type Scalar = string | number | bigint | boolean | null | undefined;

/** The values of a query or a form. An array repeats its name. */
export type QueryValues = { readonly [name: string]: Scalar | readonly Scalar[] } | URLSearchParams;

/** The values of headers. */
export type HeaderValues = { readonly [name: string]: Scalar } | Headers;

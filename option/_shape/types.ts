/**
 * `T`, as the arguments give it, and never as the place of the call wishes it. `NoInfer` does the same, but stays
 * wrapped around a union, which `catchTag` then cannot take apart.
 *
 * @internal
 */
export type Given<T> = [T][T extends unknown ? 0 : never];

/** A test on a value. */
export type Predicate<A> = (value: A) => boolean;

/** A test that also tells the compiler that the value is a `B`. */
export type Guard<A, B extends A> = (value: A) => value is B;

/** Gives less than 0 if `a` comes first, more than 0 if `b` does, and 0 if they are equal. */
export type Comparator<A> = (a: A, b: A) => number;

/** What `<` orders sensibly. Text is ordered by code units, and so in the same way under every locale. */
export type Ordered = number | bigint | string | Date;

/**
 * A literal's type, widened so that other values can be compared with it.
 *
 * @internal
 */
export type Widened<A> = A extends number ? number
  : A extends string ? string
  : A extends bigint ? bigint
  : A extends boolean ? boolean
  : A;

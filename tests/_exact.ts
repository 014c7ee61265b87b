/** True only if the two types are the same, so `any`, `unknown` and a wider or narrower type all fail. */
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends (<T>() => T extends B ? 1 : 2) ? true : false;

/** `typeOf(value).is<Expected>()` compiles only if the value has exactly that type. */
export declare function typeOf<Actual>(value: Actual): {
  is<Expected>(...mismatch: Same<Actual, Expected> extends true ? [] : [actual: Actual]): void;
};

/** Failures and services for the assertions. */
export declare class NotFound extends Error {
  readonly _tag: "NotFound";
  readonly id: number;
}
export declare class Invalid extends Error {
  readonly _tag: "Invalid";
  readonly field: string;
}
export declare class Busy extends Error {
  readonly _tag: "Busy";
}

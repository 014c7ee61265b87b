import { errorToJson } from "./_error_json.ts";

/**
 * An `Error` that the compiler can tell from others by its `_tag`, and that survives `JSON.stringify`. Every failure
 * of this library extends it, and yours can.
 *
 * @example
 * ```ts
 * import { TaggedError } from "@penstock/fp";
 * import { assertEquals } from "@std/assert";
 *
 * class NotFound extends TaggedError {
 *   readonly _tag = "NotFound";
 *   constructor(readonly id: number) {
 *     super(`User ${id} does not exist`);
 *   }
 * }
 *
 * const stored = JSON.parse(JSON.stringify(new NotFound(7)));
 * assertEquals(stored, { _tag: "NotFound", message: "User 7 does not exist", id: 7 });
 * ```
 */
export abstract class TaggedError extends Error {
  /** Names the kind of failure. Declare it `readonly`, so that its type is the literal. */
  abstract readonly _tag: string;

  /** The tag, unless a name was assigned. */
  override get name(): string {
    // The stack's first line is written before the subclass has set its tag.
    return this._tag ?? this.constructor.name;
  }

  override set name(value: string) {
    Object.defineProperty(this, "name", { value, writable: true, configurable: true });
  }

  /** The tag, the message, the fields and the chain of causes, without stacks. It ends on a cycle. */
  toJSON(): { _tag: string; message: string; [field: string]: unknown } {
    return errorToJson(this) as { _tag: string; message: string };
  }
}

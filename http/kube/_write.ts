import { pipe } from "../../function/mod.ts";
import * as IO from "../../io/mod.ts";
import { ABOUT_ANOTHER, type Action, call, checkOptions, errorOf, type Message } from "./_client/mod.ts";
import type { Env } from "./client.ts";
import type { Failure } from "./error.ts";
import { getOption } from "./get.ts";

/** Sends a create, an update or a patch. */
export function write<T>(action: Action, message: Message, options: WriteOptions): IO.IO<Failure, T, Env> {
  checkOptions(options, "dryRun", "fieldManager", "fieldValidation");
  const { fieldValidation } = options;
  // A server that does not know the option would pass over a misspelt value too.
  if (fieldValidation !== undefined && !["Strict", "Warn", "Ignore"].includes(fieldValidation)) {
    throw new TypeError('fieldValidation must be "Strict", "Warn" or "Ignore"');
  }
  const query = {
    fieldValidation,
    fieldManager: options.fieldManager ?? "penstock",
    dryRun: options.dryRun ? "All" : undefined,
    ...message.query,
  };
  const sent = call<T>(action, { ...message, query });
  if (action.on !== "status") return sent;
  // Where a kind has no status of its own, the server may say that the object is missing.
  return pipe(
    sent,
    IO.catchAll(IO.fn(function* (error: Failure) {
      if (error._tag !== "KubeError" || error.code !== 404) return yield* IO.fail(error);
      const found = yield* IO.either(getOption(action.kind, action));
      if (found._tag === "Left" || found.right._tag === "None") return yield* IO.fail(error);
      const why = `${action.kind.plural} have no status subresource. Use update or patch`;
      const failure = errorOf(action, why, 404, "NotFound");
      return yield* IO.fail(Object.defineProperty(failure, ABOUT_ANOTHER, { value: true }));
    })),
  );
}

/** How to write an object. */
export interface WriteOptions {
  /** Whether the server only says what it would do. The default is `false`. */
  readonly dryRun?: boolean | undefined;
  /** The name under which the server records who set each field. The default is `"penstock"`. */
  readonly fieldManager?: string | undefined;
  /**
   * Whether a field that the kind does not have is a failure, is dropped with a warning, or is just dropped. The default
   * is the server's, `"Warn"`. Before Kubernetes 1.25 it is always just dropped.
   */
  readonly fieldValidation?: "Strict" | "Warn" | "Ignore" | undefined;
}

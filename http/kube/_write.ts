import { pipe } from "../../function/mod.ts";
import * as IO from "../../io/mod.ts";
import { type Action, cannot, checkOptions } from "./_action.ts";
import { ABOUT_ANOTHER, call, type Message } from "./_call.ts";
import type { Env } from "./client.ts";
import { type Failure, KubeError } from "./error.ts";
import { getOption } from "./get.ts";

/** Sends a create, an update or a patch. */
export function write<T>(action: Action, message: Message, options: WriteOptions): IO.IO<Failure, T, Env> {
  checkOptions(options, "dryRun", "fieldManager");
  const query = {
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
      const failure = new KubeError(`${cannot(action)}: ${why}`, { code: 404, reason: "NotFound" });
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
}

// Writes a command's input to its child.

import { pipe } from "../../function/mod.ts";
import { done } from "../_kit/mod.ts";
import { Encoder } from "../_text/mod.ts";
import * as IO from "../mod.ts";
import { BATCH, open, type Source } from "../stream/_plan/mod.ts";
import { fromIterable } from "../stream/mod.ts";
import type { Child } from "./_child.ts";
import { cannotRun, pipeFailure } from "./_failure.ts";
import { LINGER_MS, realSleep } from "./_real_time.ts";
import type { Spec } from "./_spec.ts";
import type { ProcessError } from "./error.ts";

/** About how much is pulled for one write. */
const WRITE_SIZE = 65_536;

type Piece = Uint8Array | string;

/** Ends when all is written, or the child wants no more. If it ends in any other way, it stops the child. */
export function feed(child: Child, spec: Spec): IO.IO<unknown, unknown, never> {
  const { input } = spec;
  const stream = typeof input === "string" || input instanceof Uint8Array ? fromIterable([input]) : input!;
  const stopping = IO.onExit(({ _tag }) => _tag === "Success" || _tag === "Cancelled" || child.stop());
  // The source may be slow to close, so the child is stopped first. Closing may fail too, so the input ends last.
  const written = IO.bracket(
    IO.sync(() => open(stream)),
    (source) => stopping(IO.race([copy(source, child, spec), notWanted(child)])),
    (source) => source.close(),
  );
  return pipe(stopping(written), IO.map((isWhole) => isWhole === true && child.endInput()));
}

/** Ends after the child. An input that is about to fail gets the time to, since a child need not read to the end. */
function notWanted(child: Child): IO.IO<never, void> {
  return pipe(IO.promise(() => child.exited), IO.flatMap(({ success }) => success ? realSleep(LINGER_MS) : done));
}

/** Gives whether the child has taken all. */
const copy = /* @__PURE__ */ IO.fn(function* (source: Source<Piece>, child: Child, spec: Spec) {
  const encoder = new Encoder();
  function encoded(last: boolean): IO.IO<ProcessError, Uint8Array> {
    return pipe(IO.fromEither(encoder.take(last)), IO.mapError((why) => cannotRun(spec, "Other", `its input ${why}`)));
  }

  for (let most = 1, batch; (batch = yield* source.pull(most));) {
    for (const piece of batch) encoder.add(piece);
    const bytes = yield* encoded(false);
    if (!(yield* IO.tryPromise(() => child.write(bytes), (thrown) => pipeFailure(spec, thrown)))) {
      // If that was the last of the input, a failure may be next.
      yield* source.pull(1);
      return false;
    }
    most = Math.max(1, Math.min(2 * most, BATCH, Math.floor(batch.length * WRITE_SIZE / (bytes.length + 1))));
  }
  // All that can be left is half of a character.
  yield* encoded(true);
  return true;
});

// Writes a command's input to its child.

import { pipe } from "../../function/mod.ts";
import { done } from "../_kit/mod.ts";
import { joinBytes } from "../_text/mod.ts";
import * as IO from "../mod.ts";
import { BATCH, open, type Source } from "../stream/_plan/mod.ts";
import { fromIterable } from "../stream/mod.ts";
import type { Child } from "./_child.ts";
import { cannotRun, pipeFailure } from "./_failure.ts";
import { after, LINGER_MS } from "./_real_time.ts";
import type { Spec } from "./_spec.ts";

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
  const linger = IO.callback((resume) => after(LINGER_MS, () => resume(done)));
  return pipe(IO.promise(() => child.exited), IO.flatMap(({ success }) => success ? linger : done));
}

/** Gives whether the child has taken all. */
const copy = /* @__PURE__ */ IO.fn(function* (source: Source<Piece>, child: Child, spec: Spec) {
  /** The first half of a surrogate pair, whose second half has not come. */
  let half = "";
  const refuse = (why: string) => IO.fail(cannotRun(spec, "Other", `its input ${why}`));
  const halved = () => refuse("has half of a surrogate pair. To replace it, use toWellFormed()");

  for (let most = 1, batch; (batch = yield* source.pull(most));) {
    const chunks: Uint8Array[] = [];
    for (const piece of joinTexts(half ? [half, ...batch] : batch)) {
      if (typeof piece === "string") {
        half = /[\ud800-\udbff]$/.exec(piece.slice(-1))?.[0] ?? "";
        const text = half ? piece.slice(0, -1) : piece;
        if (!text.isWellFormed()) return yield* halved();
        chunks.push(new TextEncoder().encode(text));
      } else if (!(piece instanceof Uint8Array)) return yield* refuse(`must be text or bytes, but is ${typeof piece}`);
      else if (half) return yield* halved();
      else chunks.push(piece);
    }
    const bytes = chunks.length === 1 ? chunks[0]! : joinBytes(chunks);
    if (!(yield* IO.tryPromise(() => child.write(bytes), (thrown) => pipeFailure(spec, thrown)))) {
      // If that was the last of the input, a failure may be next.
      yield* source.pull(1);
      return false;
    }
    most = Math.max(1, Math.min(2 * most, BATCH, Math.floor(batch.length * WRITE_SIZE / (bytes.length + 1))));
  }
  return half ? yield* halved() : true;
});

function joinTexts(pieces: readonly Piece[]): Piece[] {
  const joined: Piece[] = [];
  for (const piece of pieces) {
    if (typeof piece === "string" && typeof joined.at(-1) === "string") joined[joined.length - 1] += piece;
    else joined.push(piece);
  }
  return joined;
}

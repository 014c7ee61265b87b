// Streams of text, for `io/stream` and for files, whose messages name the file.

import type { Opening } from "../../../either/_decode/mod.ts";
import { checkCount } from "../../../either/_message/mod.ts";
import { chain, unit } from "../../_runtime/mod.ts";
import { checkEncoding, Decoder, faultError, LineSplitter, MiB, type TextTaker } from "../../_text/mod.ts";
import { type AnyIO, fail, type TextOptions } from "../../mod.ts";
import type { Stream } from "../stream.ts";
import { open, type Outlet, type Plan, produce } from "./source.ts";

type Chunks = Stream<unknown, Uint8Array | string, never>;

/** Streams the lines of chunks. */
export function splitLines(options: LineOptions, action: Opening): (self: Chunks) => Plan {
  const { maxLineBytes = 16 * MiB } = options;
  checkCount("maxLineBytes", maxLineBytes);
  return decoding(options, action, (outlet) => new LineSplitter(outlet, maxLineBytes, action));
}

/** Streams what a taker makes of the text of chunks. */
export function decoding<A = string>(
  options: TextOptions,
  action: Opening,
  start: (outlet: Outlet<A>) => TextTaker,
): (self: Chunks) => Plan {
  checkEncoding(options);
  return (self) =>
    produce<A>((outlet) => {
      const source = open(self);
      const decoder = new Decoder(options);
      const taker = start(outlet);
      let broken: AnyIO | undefined;

      function decode(batch: (Uint8Array | string)[] | undefined): AnyIO {
        const chunk = batch ? batch[0]! : new Uint8Array();
        const text = typeof chunk === "string" ? chunk : decoder.decode(chunk, !batch);
        const { fault } = decoder;
        const error = taker.take(text, !batch && !fault) ??
          (fault && faultError(fault, { line: taker.line, column: taker.column }, action));
        if (error) return broken = fail(error);
        if (!batch) outlet.end();
        return unit;
      }
      return { fill: () => broken ?? chain(source.pull(1), decode), close: () => source.close() };
    });
}

/** How to split text into lines. */
export interface LineOptions extends TextOptions {
  /** The longest line, in bytes of UTF-8, without its line end. The default is 16 MiB. */
  readonly maxLineBytes?: number | undefined;
}

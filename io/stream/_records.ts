// The last stage of `jsonLines`, `csv` and `toCsv`: a verdict on each record, and what follows a bad one.

import { fromSchemaResult, type SchemaResult } from "../../either/_decode/mod.ts";
import { DecodeError, type Either, mapLeft, right } from "../../either/mod.ts";
import { chain, effectOf, MAP, Step, unit } from "../_runtime/mod.ts";
import { type AnyIO, fail, promise } from "../mod.ts";
import { open, type Plan, produce } from "./_plan/mod.ts";
import type { Stream } from "./stream.ts";

/** A record, or what is wrong with it, or `undefined` for an item that is no record. */
export type Verdict = Either<DecodeError, unknown> | undefined;

/** Streams the records among `items`. `check` also gets the number of an item, from 1. */
export function checkRecords<A>(
  items: Stream<unknown, A, never>,
  check: (item: A, number: number) => Verdict | Promise<Verdict>,
  onError: (error: DecodeError) => unknown = fail,
): Plan {
  return produce((outlet) => {
    const source = open(items);
    let batch: A[] = [];
    let before = 0;
    // An item is passed only once it has been dealt with, so after a failure the next pull fails again.
    let next = 0;

    function store(pulled: A[] | undefined): void {
      if (!pulled) return outlet.end();
      before += batch.length;
      batch = pulled;
      next = 0;
    }

    function handle(verdict: Verdict): AnyIO {
      if (verdict?._tag === "Left") return new Step(MAP, effectOf(onError(verdict.left)), () => next++);
      if (verdict) outlet.push(verdict.right);
      next++;
      return unit;
    }

    function fill(most: number): AnyIO {
      if (next === batch.length) return new Step(MAP, source.pull(most), store);
      while (next < batch.length) {
        const verdict = check(batch[next]!, before + next + 1);
        const rest = verdict instanceof Promise ? chain(promise(() => verdict), handle) : handle(verdict);
        if (rest !== unit) return rest;
      }
      return unit;
    }
    return { fill, close: () => source.close() };
  });
}

/** Turns what a schema says of the record on a line into a verdict. */
export function verdictOn(
  result: SchemaResult | Promise<SchemaResult>,
  line: number,
  format: string,
): Verdict | Promise<Verdict> {
  if (result instanceof Promise) return result.then((settled) => verdictOn(settled, line, format));
  if (!result.issues) return right(result.value);
  const refused = fromSchemaResult(result, () => `Cannot read line ${line} of the ${format}`);
  return mapLeft(({ message, issues }: DecodeError) =>
    new DecodeError(message, { issues: issues.map((issue) => ({ ...issue, line })) })
  )(refused);
}

import type { Row } from "../driver.ts";

/** An integer as a number, if one can hold it. */
export function narrowed<A>(value: A): A | number {
  if (typeof value !== "bigint") return value;
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : value;
}

/** A row as an ordinary object. */
export function rowOf<A>(
  names: readonly string[],
  cells: readonly A[],
  decode: (cell: A, column: number) => unknown,
): Row {
  const row: Record<string, unknown> = {};
  for (let column = 0; column < names.length; column++) {
    const name = names[column]!;
    const value = decode(cells[column]!, column);
    if (name !== "__proto__") row[name] = value;
    else Object.defineProperty(row, name, { value, enumerable: true, writable: true, configurable: true });
  }
  return row as Row;
}

/** How much of a stream is read at once, by `sizeOf`. */
export const BATCH_SIZE = 2 ** 20;

/** Roughly the memory that a row takes. */
export function sizeOf(cells: readonly unknown[]): number {
  return cells.reduce((size: number, cell) => size + 16 + ((cell as { length?: number } | null)?.length ?? 0), 16);
}

import { File, IO, pipe } from "@penstock/fp";
import * as Stream from "@penstock/fp/io/stream";
import Papa from "papaparse";
import { inferSchema, initParser } from "udsv";
import { z } from "zod";
import type { Comparison, Contender } from "./_comparison.ts";
import { peakMemory, timed } from "./_measure.ts";

const ROWS = 200_000;
const NAMES = ["id", "name", "email", "city", "joined", "balance"];

const plainRow = (n: number) => `${n},Customer ${n},user${n}@example.com,Zürich,2026-01-${10 + n % 19},${n % 977}.25`;
const quotedRow = (n: number) =>
  `"${n}","Doe, ""J"" ${n}","user${n}@example.com","Zürich","2026-01-10","${n % 977}.25"`;

/** Writes a table, and gives its path. */
async function table(path: string, names: string[], rows: number, row: (n: number) => string): Promise<string> {
  const lines = pipe(Stream.fromIterable(Array(rows).keys()), Stream.map((n) => `${row(n)}\r\n`));
  await IO.runOrThrow(Stream.into(File.sink(path))(Stream.concat(Stream.fromIterable([`${names}\r\n`]), lines)));
  return path;
}

/** Reads the file as records, and counts those that `accepts`. */
function count(
  path: string,
  options: Stream.CsvOptions = {},
  accepts: (record: unknown) => boolean = Boolean,
): Promise<number> {
  const counted = Stream.reduce(0, (total, record: unknown) => total + Number(accepts(record)));
  return IO.runOrThrow(pipe(File.readChunks(path), Stream.csv(options), counted));
}

/** Each keeps all the records. The peers are given the whole text, which is their fastest way. */
const parsers: Record<string, Contender> = {
  "Penstock": timed(
    "ms",
    async (path) => (await IO.runOrThrow(pipe(File.readChunks(path), Stream.csv(), Stream.collect))).length,
  ),
  "Papa Parse": timed(
    "ms",
    async (path) => Papa.parse(await Deno.readTextFile(path), { header: true, skipEmptyLines: true }).data.length,
  ),
  "uDSV": timed("ms", async (path) => {
    const text = await Deno.readTextFile(path);
    return initParser(inferSchema(text)).stringObjs(text).length;
  }),
};

function parsing(title: string, names: string[], rows: number, row: (n: number) => string): Comparison {
  const fixture = (dir: string) => table(`${dir}/table.csv`, names, rows, row);
  return { title, unit: "ms", fixture, contenders: parsers, goals: [{ of: ["Papa Parse"], atMost: 0.8 }] };
}

const text = z.string();
const schema = z.object({ id: z.int(), name: text, email: text, city: text, joined: text, balance: z.number() });
const CONVERTED = { id: 1, name: "Ada", email: "ada@example.com", city: "Zürich", joined: "2026-01-10", balance: 1.25 };
const WIDE = Array.from({ length: 200 }, (_, column) => `column ${column}`);

export const comparisons: Comparison[] = [
  parsing("CSV, 200,000 rows of 6 cells", NAMES, ROWS, plainRow),
  parsing("CSV, the same in quotes", NAMES, ROWS, quotedRow),
  parsing("CSV, 10,000 rows of 200 cells", WIDE, 10_000, (n) => `${WIDE.map((_, column) => n * column % 9_973)}`),
  {
    title: "CSV, with a Zod schema that converts two columns",
    unit: "ms",
    fixture: (dir) => table(`${dir}/table.csv`, NAMES, ROWS, plainRow),
    contenders: {
      "Penstock": timed("ms", (path) => count(path, { schema })),
      "parse and safeParse": timed("ms", (path) => count(path, {}, () => schema.safeParse(CONVERTED).success)),
      "the same, converted by hand": timed("ms", (path) =>
        count(path, {}, (found) => {
          const record = found as Record<string, string>;
          return schema.safeParse({ ...record, id: Number(record.id), balance: Number(record.balance) }).success;
        })),
    },
    goals: [{ of: ["parse and safeParse"], atMost: 1.2 }],
  },
  {
    title: "CSV, peak memory",
    unit: "MB",
    async fixture(dir) {
      for (const times of [1, 10]) await table(`${dir}/${times}`, NAMES, ROWS * times, quotedRow);
      return dir;
    },
    contenders: {
      "2,000,000 rows": peakMemory(async (dir) => await count(`${dir}/10`, { schema }) / 10),
      "200,000 rows": peakMemory((dir) => count(`${dir}/1`, { schema })),
    },
    goals: [{ of: ["200,000 rows"], atMost: 1.2 }],
    rounds: 3,
  },
];

export interface ParseOptions {
  separator?: string;
  comment?: string;
  trimLeadingSpace?: boolean;
  lazyQuotes?: boolean;
  fieldsPerRecord?: number;
  skipFirstRow?: boolean;
  columns?: readonly string[];
}
type Row<T> = T extends { columns: readonly (infer Name extends string)[] } ? Record<Name, string>
  : T extends { skipFirstRow: true } ? Record<string, string>
  : string[];
export function parse(input: string): string[][];
export function parse<const T extends ParseOptions>(input: string, options: T): Row<T>[];
export function stringify(
  data: readonly (Readonly<Record<string, unknown>> | readonly unknown[])[],
  options?: { headers?: boolean; separator?: string; columns?: readonly string[]; bom?: boolean },
): string;
export class CsvParseStream<const T extends ParseOptions | undefined = undefined>
  implements TransformStream<string, Row<T>> {
  constructor(options?: T);
  get readable(): ReadableStream<Row<T>>;
  get writable(): WritableStream<string>;
}
export class CsvStringifyStream<T extends { separator?: string; columns?: string[] }>
  extends TransformStream<T["columns"] extends string[] ? Record<string, unknown> : unknown[], string> {
  constructor(options?: T);
}

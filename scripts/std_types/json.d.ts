export type JsonValue = { [key: string]: JsonValue | undefined } | JsonValue[] | string | number | boolean | null;
export class JsonParseStream extends TransformStream<string, JsonValue> {
  constructor();
}
export class ConcatenatedJsonParseStream implements TransformStream<string, JsonValue> {
  readonly readable: ReadableStream<JsonValue>;
  readonly writable: WritableStream<string>;
}
export class JsonStringifyStream extends TransformStream<unknown, string> {
  constructor(options?: { prefix?: string; suffix?: string });
}

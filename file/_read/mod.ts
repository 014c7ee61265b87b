// Reading a whole file or its chunks, within a limit, from the disk or from another store. For `file`.

export { limitOf, withinLimit } from "./limit.ts";
export { asJson, asText } from "./parse.ts";
export { ChunkReader, readChunk, readWhole } from "./reader.ts";
export { fsOf, leadsOutside, namesIn } from "./store.ts";

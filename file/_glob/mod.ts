// Patterns as bash reads them, compiled for matching a name at a time. It touches no file. For `file/glob.ts`.

export { compile, type Position } from "./pattern.ts";

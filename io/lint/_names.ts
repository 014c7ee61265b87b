// What the library's functions give. `types_check.ts` holds these lists to the real signatures.

/** The functions that give an IO, by module. */
// deno-fmt-ignore
export const EFFECTS = {
  "io": ["all", "any", "ask", "bracket", "cached", "callback", "either", "fail", "forEach", "fork", "fromEither", "gen", "promise",
    "race", "sleep", "succeed", "suspend", "sync", "timed", "tryCatch", "tryPromise", "uncancellable", "using"],
  "io/stream": ["collect"],
  "io/sql": ["execute", "migrate", "prepare", "query", "queryFirst", "transaction", "withConnection"],
  "file": ["appendText", "close", "copy", "create", "createTemp", "exists", "ignoreNotFound", "mkdir", "mkdirAll",
    "move", "open", "read", "readAll", "readAt", "readBytes", "readDir", "readJson", "readText", "remove", "seek",
    "stat", "withTempDir", "withTempFile", "write", "writeAt", "writeBytes", "writeJson", "writeText"],
  "http/server": ["readBytes", "readForm", "readJson", "readQuery", "serve"],
  "http/kube": ["controller", "create", "delete", "deleteAllOf", "fromKubeconfig", "get", "getOption", "ignoreNotFound", "inCluster",
    "list", "listItems", "patch", "pickListItems", "statusPatch", "statusUpdate", "update"],
} as const;

/** The functions that give a function which gives an IO. */
// deno-fmt-ignore
export const OPERATORS = {
  "io": ["alongside", "catchAll", "catchDefect", "catchIf", "catchTag", "circuitBreaker", "eitherize", "ensuring",
    "flatMap", "fn", "fromOption", "map", "mapError", "onExit", "provide", "rateLimit", "repeat", "retry", "semaphore",
    "span", "tap", "tapError", "timeout"],
  "io/stream": ["forEach", "into", "reduce"],
  "io/process": ["readBytes", "readFull", "readJson", "readText", "run"],
  "file": ["locked", "writeAll"],
  "http": ["decode", "readBytes", "readFull", "readJson", "readText", "send"],
  "http/kube": ["retryOnConflict", "withLease"],
} as const;

/** The functions that give a request, a command or a stream, which even `await` does not run. */
export const DESCRIPTIONS = {
  "io/sql": ["stream"],
  "file": ["glob", "readChunks", "readLines", "walk"],
  "http": ["delete", "get", "head", "patch", "post", "put", "request"],
  "http/kube": ["streamItems", "watch"],
  "io/process": ["cmd"],
  "io/stream": ["bracket", "fromIO", "fromQueue", "merge", "paginate"],
} as const;

/** The functions that give a function which gives a request, a command or a stream. */
// deno-fmt-ignore
export const REFINERS = {
  "io/stream": ["batch", "catchAll", "catchTag", "csv", "decodeText", "drop", "ensuring", "filter", "filterBytes", "flatMap", "jsonLines",
    "lines", "map", "mapError", "mapIO", "provide", "retry", "scan", "take", "takeBytes", "takeWhile", "tap",
    "through", "timeout", "toCsv"],
  "io/process": ["cwd", "env", "input", "readLines", "readStream"],
  "http": ["body", "formBody", "headers", "jsonBody", "query", "readEvents", "readPages", "readStream", "textBody"],
} as const;

/** What the root exports, as the modules know it. */
export const FROM_ROOT: ReadonlyMap<string, string> = /* @__PURE__ */ new Map([
  ["IO", "io"],
  ["File", "file"],
  ["Http", "http"],
  ["Either", "either"],
  ["Option", "option"],
  ["Fn", "function"],
  ["pipe", "function.pipe"],
  ["flow", "function.flow"],
]);

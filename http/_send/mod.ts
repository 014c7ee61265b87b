// Sending a request, with its retries and its limit, and reading its response. For `http`.

export { streamBody } from "./body_stream.ts";
export { checked, contentOf, jsonOf, textOf } from "./content.ts";
export { withoutSecrets } from "./failure.ts";
export { clientOf, perform, performPrepared, type Reply } from "./perform.ts";

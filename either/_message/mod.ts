// What our messages are made of: quoted text, places in a text, thrown values and bad arguments. For `either` and every
// directory after it.

export { checkCount, checkDuration, checkTemplate } from "./arguments.ts";
export { type Place, placeOf, Position } from "./place.ts";
export { oneLine, quote, redactUrl } from "./quote.ts";
export { toError } from "./thrown.ts";

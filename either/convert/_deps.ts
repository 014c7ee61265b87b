// Full specifiers, because a module that is imported by URL gets no import map.

export { decodeBase64, encodeBase64 } from "jsr:@std/encoding@^1.0.10/base64";

// Full specifiers, because a module that is imported by URL gets no import map.

export { encodeBase64 } from "jsr:@std/encoding@^1.0.10/base64";
export { isStatus, STATUS_TEXT } from "jsr:@std/http@^1.0.20/status";
export { parseMediaType } from "jsr:@std/media-types@^1.1.0/parse-media-type";

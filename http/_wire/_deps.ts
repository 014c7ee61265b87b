// Full specifiers, because a module that is imported by URL gets no import map.

export { isStatus, STATUS_TEXT } from "jsr:@std/http@^1.0.20/status";
export { parseMediaType } from "jsr:@std/media-types@^1.1.0/parse-media-type";

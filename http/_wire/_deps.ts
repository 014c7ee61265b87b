// Full specifiers, because a module that is imported by URL gets no import map.

export { isStatus, STATUS_TEXT } from "jsr:@std/http@^1.0.20/status";

// Full specifiers, because a module that is imported by URL gets no import map.

export { fromFileUrl } from "jsr:@std/path@^1.1.1/from-file-url";
export { resolve } from "jsr:@std/path@^1.1.1/resolve";

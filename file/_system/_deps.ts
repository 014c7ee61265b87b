// Full specifiers, because a module that is imported by URL gets no import map.

export { dirname } from "jsr:@std/path@^1.1.1/dirname";
export { fromFileUrl } from "jsr:@std/path@^1.1.1/from-file-url";
export { basename } from "jsr:@std/path@^1.1.1/basename";
export { SEPARATOR } from "jsr:@std/path@^1.1.1/constants";
export { isAbsolute } from "jsr:@std/path@^1.1.1/is-absolute";
export { join } from "jsr:@std/path@^1.1.1/join";

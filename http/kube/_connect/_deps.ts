// Full specifiers, because a module that is imported by URL gets no import map.

export { DELIMITER } from "jsr:@std/path@^1.1.1/constants";
export { dirname } from "jsr:@std/path@^1.1.1/dirname";
export { fromFileUrl } from "jsr:@std/path@^1.1.1/from-file-url";
export { isAbsolute } from "jsr:@std/path@^1.1.1/is-absolute";
export { join } from "jsr:@std/path@^1.1.1/join";
export { resolve } from "jsr:@std/path@^1.1.1/resolve";
export { parse as parseYaml } from "jsr:@std/yaml@^1.0.9/parse";

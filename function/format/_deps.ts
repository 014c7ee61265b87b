// Full specifiers, because a module that is imported by URL gets no import map.

export { sprintf } from "jsr:@std/fmt@^1.0.8/printf";
export { escape } from "jsr:@std/html@^1.0.4/entities";

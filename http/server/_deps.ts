// Full specifiers, because a module that is imported by URL gets no import map.

export { accepts } from "jsr:@std/http@^1.0.20/negotiation";

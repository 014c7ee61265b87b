// What Option, Either and IO have in common: `yield*`, their form in a console, collections and tags. Any directory may
// use it.

export { type Collection, freshEachRun, groupBy, inShapeOf, type MemberOf, membersOf } from "./collection.ts";
export type { Given } from "./types.ts";
export { closing, Done, inspectAs, isIO, isThenable, Once, runToFirstYield } from "./protocol.ts";
export { type Caught, type Handled, type HandlersOf, type KnownTag, type TagOf, tagOf, type WithTag } from "./tag.ts";

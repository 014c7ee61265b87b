// Work on a whole tree: going through it, copying it and removing it. For `file`.

export { checkReplaceable, checkTarget, copyThenPlace, merge, type Transfer, transfer } from "./copy.ts";
export { removeOwn } from "./remove.ts";
export { type Ancestors, extend, failing, following, leadsNowhere, type TraversalStep, traverse } from "./traverse.ts";

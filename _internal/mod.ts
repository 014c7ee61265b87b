// Helpers that belong to no one module, and import nothing. Any directory may use them.

export { builtin, isDeno, needsDeno, nodeProcess } from "./host.ts";
export { repeatedIn } from "./repeated.ts";
export { Ring } from "./ring.ts";
export { hideSecrets } from "./secrets.ts";
export { WaitList } from "./wait_list.ts";

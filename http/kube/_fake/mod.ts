// An API server in memory. Only `Kube.fake` uses it.

export { answer } from "./api.ts";
export { toJson } from "./json.ts";
export { Store } from "./store.ts";

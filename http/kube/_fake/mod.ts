// An API server in memory. Only `Kube.fake` uses it.

export { type Answer, answer, type Question } from "./api.ts";
export { Store } from "./store.ts";

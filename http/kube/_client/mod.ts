// One call to the API server: its path, its retries, its pages, and the failure for its Status. For `http/kube`.

export { type Action, cannot, checkHandler, checkOptions, errorOf, onObject, refused } from "./action.ts";
export { call, channelOf, type Message, requestOf } from "./call.ts";
export { type Channel, Cluster, type Preferences, preferencesOf, readObject } from "./cluster.ts";
export { itemsOf, typed } from "./items.ts";
export { ResponseObserver } from "./observer.ts";
export { type List, type ListOptions, pageOf, pageReader, pagesOf } from "./pages.ts";
export { retriesOf } from "./retry.ts";
export { SELECTION, type Selection, selectorsOf } from "./selectors.ts";
export { ABOUT_ANOTHER, failureOf, isExpired, RENEWABLE } from "./status.ts";
export { warningsIn } from "./warnings.ts";

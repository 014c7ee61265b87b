// What watches, controllers and leases keep while they run for good. For `http/kube`.

export { follow, type WatchLine } from "./follow.ts";
export { keyOf, ObjectIndex, refOf, type WatchEvent } from "./object_index.ts";
export { printRetry, ReconnectPolicy } from "./reconnect_policy.ts";
export { WorkQueue } from "./work_queue.ts";

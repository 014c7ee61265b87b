// From a kubeconfig or a pod to a client: credentials, TLS and proxies. For `http/kube`.

export { loadConfig } from "./config_files.ts";
export { asConfig, connect, invalidConfig, settingsOf, tokenIn } from "./connect.ts";
export { endpointOf } from "./endpoint.ts";

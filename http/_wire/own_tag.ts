/**
 * The tags of the library's own failures, to which a server has default responses.
 *
 * @internal
 */
export type OwnTag =
  | `${"Decode" | "Convert" | "TooLarge" | "File" | "Sql" | "Kube" | "Process"}Error`
  | `${"Request" | "Network" | "Status" | "CircuitOpen" | "Timeout"}Error`;

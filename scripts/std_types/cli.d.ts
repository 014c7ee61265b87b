export function parseArgs<S extends string = never, B extends string = never>(
  args: readonly string[],
  options?: {
    string?: readonly S[];
    boolean?: readonly B[];
    unknown?: (argument: string, key?: string, value?: unknown) => unknown;
  },
): { _: (string | number)[] } & { [K in Exclude<S, "_">]?: string } & { [K in B]: boolean };

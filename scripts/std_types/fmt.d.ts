export function format(bytes: number, options?: { binary?: boolean }): string;
export function sprintf(format: string, ...args: unknown[]): string;

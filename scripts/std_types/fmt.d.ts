export function format(bytes: number, options?: { binary?: boolean }): string;

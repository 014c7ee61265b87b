export function parse(text: string, options?: { schema?: "failsafe" | "json" | "core" | "default" }): unknown;
export function stringify(data: unknown): string;

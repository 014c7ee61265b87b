export type StatusCode = 200 | 400 | 500;
export const STATUS_TEXT: Readonly<Record<StatusCode, string>>;
export function isStatus(status: number): status is StatusCode;
export function accepts(request: Pick<Request, "headers">, ...types: string[]): string | undefined;

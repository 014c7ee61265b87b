export type StatusCode = 200 | 400 | 500;
export const STATUS_TEXT: Readonly<Record<StatusCode, string>>;
export function isStatus(status: number): status is StatusCode;
export function accepts(request: Pick<Request, "headers">, ...types: string[]): string | undefined;
export interface ServerSentEventMessage {
  comment?: string;
  event?: string;
  data?: string;
  id?: string | number;
  retry?: number;
}
export class ServerSentEventStream extends TransformStream<ServerSentEventMessage, Uint8Array> {
  constructor();
}
export function serveDir(
  request: Request,
  options?: { fsRoot?: string; urlRoot?: string; showDirListing?: boolean; showIndex?: boolean; quiet?: boolean },
): Promise<Response>;
export function serveFile(request: Request, path: string): Promise<Response>;

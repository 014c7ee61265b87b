type Input = ArrayBuffer | Uint8Array | string;
export function encodeBase64(data: Input): string;
export function decodeBase64(text: string): Uint8Array<ArrayBuffer>;
export function encodeBase64Url(data: Input): string;
export function decodeBase64Url(text: string): Uint8Array<ArrayBuffer>;
export function encodeHex(data: Input): string;
export function decodeHex(text: string): Uint8Array<ArrayBuffer>;

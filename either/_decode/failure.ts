// The failures about data. Each knows whose data it was, so that a server can tell its own fault from its client's.

import { DecodeError, type Issue, TooLargeError } from "../errors.ts";

/**
 * Gives the start of a message, as in `Cannot read "a.json"`. It is called only if something fails. It gives `{ own }`
 * for data that the program fetched by itself: a file, a row or a response.
 */
export type Opening = () => string | { readonly own: string };

/** It is not enumerable, so it is not stored, and it is a string, so `wrapError` copies it. */
const OWN = "~ownData";

/** The failure for data that is not what it should be. */
export function undecodable(action: Opening, why: string, issues: readonly Issue[]): DecodeError {
  return about(action, why, (message) => new DecodeError(message, { issues }));
}

/** The failure for data past a limit. */
export function tooLarge(action: Opening, why: string, limit: number): TooLargeError {
  return about(action, why, (message) => new TooLargeError(message, { limit }));
}

/** Whether a failure is about data that the program fetched by itself. */
export function isAboutOwnData(error: object): boolean {
  return OWN in error;
}

function about<E extends Error>(action: Opening, why: string, make: (message: string) => E): E {
  const opening = action();
  if (typeof opening === "string") return make(`${opening}: ${why}`);
  return Object.defineProperty(make(`${opening.own}: ${why}`), OWN, { value: true });
}

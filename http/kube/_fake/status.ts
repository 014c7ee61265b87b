import type { StatusDetails } from "../error.ts";

/** A refusal of the fake server. Thrown while it answers, it becomes the answer. */
export class Status {
  readonly kind = "Status";
  constructor(
    readonly code: number,
    readonly reason: string,
    readonly message: string,
    readonly details: StatusDetails = {},
  ) {}
}

/** The refusal of what a real server would do, and the fake cannot. */
export function notImplemented(what: string): Status {
  return new Status(
    501,
    "NotImplemented",
    `the fake client cannot imitate ${what}. Test that against a real API server`,
  );
}

/** The value of a `Warning` header, in UTF-8. */
export function warningOf(text: string): string {
  return `299 - ${String.fromCharCode(...new TextEncoder().encode(JSON.stringify(text)))}`;
}

/** Keeps an `Error`, and wraps anything else that was thrown in one. */
export function toError(thrown: unknown): Error {
  if (thrown instanceof Error) return thrown;
  // Calling `String` on an object can itself throw.
  const { message } = Object(thrown) === thrown ? thrown as { message?: unknown } : { message: String(thrown) };
  return new Error(typeof message === "string" ? message : "A value that is not an Error was thrown", {
    cause: thrown,
  });
}

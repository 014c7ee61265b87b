/**
 * Makes a function that checks the iterator of each run. A generator object is its own iterator, so a second run would
 * quietly find it empty, and a retry would turn a failure into a success.
 */
export function freshEachRun(items: unknown): <I>(iterator: I) => I {
  let used = false;
  return (iterator) => {
    if (used) {
      throw new TypeError(
        "Cannot iterate again: an iterator serves one run. Pass an array, or make it inside suspend()",
      );
    }
    used = iterator === items;
    return iterator;
  };
}

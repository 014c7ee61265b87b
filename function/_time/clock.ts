let last = 0;
let offset = 0;
let wasFake = false;

/** Whether `FakeTime`, or its like, has put its own `Date` in the place of the real one. */
export function isTimeFake(): boolean {
  return Date.prototype.constructor !== Date;
}

/**
 * Milliseconds that never go back, for measuring durations. Setting the system's clock does not move them. `FakeTime`
 * leaves `performance.now` alone, so while it is on they follow its `Date`.
 */
export function now(): number {
  const isFake = isTimeFake();
  const reading = isFake ? Date.now() : performance.now();
  // A whole offset keeps fake durations exact.
  if (isFake !== wasFake) offset = isFake ? Math.ceil(offset - performance.timeOrigin) : last - reading;
  if (reading + offset < last) offset = Math.ceil(last - reading);
  wasFake = isFake;
  return last = reading + offset;
}

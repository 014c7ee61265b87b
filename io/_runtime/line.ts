/** Those who wait, in order. Joining, leaving from anywhere and finding the first all take constant time. */
export class Line<A extends object> {
  readonly #members = new Set<A>();
  // One iterator that is never drained finds the oldest at once. A new one would scan the deleted slots again.
  #oldest: Iterator<A> | undefined;

  get size(): number {
    return this.#members.size;
  }

  /** Adds a member, and returns a function that takes it out. */
  join(member: A): () => void {
    this.#members.add(member);
    return () => this.#leave(member);
  }

  /** Takes the first member out. */
  shift(): A | undefined {
    if (this.size === 0) return undefined;
    const first: A = (this.#oldest ??= this.#members.values()).next().value;
    this.#leave(first);
    return first;
  }

  #leave(member: A): void {
    this.#members.delete(member);
    if (this.size === 0) this.#oldest = undefined;
  }
}

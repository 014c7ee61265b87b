/** A place in a {@link Line}. */
export interface Link<A> {
  readonly value: A;
  before: Link<A> | undefined;
  after: Link<A> | undefined;
}

/** A queue that can be left from any place, in constant time. A Set would rescan its deleted slots to find its first. */
export class Line<A> {
  #first: Link<A> | undefined;
  #last: Link<A> | undefined;

  get first(): A | undefined {
    return this.#first?.value;
  }

  join(value: A): Link<A> {
    const link: Link<A> = { value, before: this.#last, after: undefined };
    if (this.#last) this.#last.after = link;
    else this.#first = link;
    return this.#last = link;
  }

  leave(link: Link<A>): void {
    const { before, after } = link;
    if (before) before.after = after;
    else this.#first = after;
    if (after) after.before = before;
    else this.#last = before;
    link.before = link.after = undefined;
  }
}

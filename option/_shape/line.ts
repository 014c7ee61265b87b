/** A place in a line. It links to itself once it is out. */
class Link<A> {
  before: Link<A> = this;
  after: Link<A> = this;
  constructor(readonly member?: A) {}
}

/** Those who wait, in order. Joining, leaving from anywhere and finding the first all take constant time. */
export class Line<A> {
  size = 0;
  /** Stands between the last and the first. */
  readonly #gap = new Link<A>();

  get first(): A | undefined {
    return this.#gap.after.member;
  }

  /** Adds a member, and returns a function that takes it out. */
  join(member: A): () => void {
    const link = new Link(member);
    link.before = this.#gap.before;
    link.after = this.#gap;
    link.before.after = link.after.before = link;
    this.size++;
    return () => this.#leave(link);
  }

  /** Takes the first member out. */
  shift(): A | undefined {
    const first = this.#gap.after;
    this.#leave(first);
    return first.member;
  }

  #leave(link: Link<A>): void {
    if (link.after === link) return;
    link.before.after = link.after;
    link.after.before = link.before;
    link.before = link.after = link;
    this.size--;
  }
}

/** A node of a doubly linked list. It links to itself once it is out. */
class ListNode<A> {
  before: ListNode<A> = this;
  after: ListNode<A> = this;
  constructor(readonly member?: A) {}
}

/** Those who wait, in order. Joining, leaving from anywhere and finding the first all take constant time. */
export class WaitList<A> {
  size = 0;
  /** Stands between the last and the first. */
  readonly #sentinel = new ListNode<A>();

  get first(): A | undefined {
    return this.#sentinel.after.member;
  }

  /** Adds a member, and returns a function that takes it out. */
  join(member: A): () => void {
    const node = new ListNode(member);
    node.before = this.#sentinel.before;
    node.after = this.#sentinel;
    node.before.after = node;
    node.after.before = node;
    this.size++;
    return () => this.#remove(node);
  }

  /** Takes the first member out. */
  shift(): A | undefined {
    const first = this.#sentinel.after;
    this.#remove(first);
    return first.member;
  }

  /** Takes each member out in turn, and calls `fn` with it. */
  drain(fn: (member: A) => void): void {
    while (this.size > 0) fn(this.shift()!);
  }

  #remove(node: ListNode<A>): void {
    if (node.after === node) return;
    node.before.after = node.after;
    node.after.before = node.before;
    node.before = node.after = node;
    this.size--;
  }
}

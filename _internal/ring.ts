/** A list that is added to at its end and taken from at its start, both in constant time. */
export class Ring<A> {
  size = 0;
  /** Its length is a power of two. */
  #slots: (A | undefined)[] = new Array(8);
  #head = 0;

  /** The oldest, if there is one. */
  get first(): A | undefined {
    return this.#slots[this.#head];
  }

  push(element: A): void {
    const slots = this.#slots;
    if (this.size === slots.length) {
      this.#slots = slots.slice(this.#head).concat(slots.slice(0, this.#head), new Array(slots.length));
      this.#head = 0;
    }
    this.#slots[(this.#head + this.size++) & (this.#slots.length - 1)] = element;
  }

  /** Takes the oldest out. There must be one. */
  shift(): A {
    const element = this.first as A;
    this.#slots[this.#head] = undefined;
    this.#head = (this.#head + 1) & (this.#slots.length - 1);
    this.size--;
    return element;
  }
}

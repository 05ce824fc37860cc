/** The most recent values of a stream. */
export class History {
  /** What `advance` takes in, unboxed. */
  next = 0;
  private readonly ring: Float32Array;
  private head = 0;

  constructor(
    readonly capacity: number,
    initial = 0,
  ) {
    // Every value is stored twice, so that any recent run lies in one piece.
    this.ring = new Float32Array(2 * capacity).fill(initial);
  }

  push(value: number): void {
    this.next = value;
    this.advance();
  }

  advance(): void {
    this.ring[this.head] = this.ring[this.head + this.capacity] = this.next;
    if (++this.head === this.capacity) this.head = 0;
  }

  pushAll(values: Float32Array, from = 0, to = values.length): void {
    const { ring, capacity } = this;
    let { head } = this;
    for (let i = from; i < to; i++) {
      ring[head] = ring[head + capacity] = values[i];
      if (++head === capacity) head = 0;
    }
    this.head = head;
  }

  /** The value pushed `age` pushes ago; 0 is the newest. */
  ago(age: number): number {
    return this.ring[this.head + this.capacity - 1 - age];
  }

  /** The newest values, oldest first, as a view that the next push spoils. It allocates the view. */
  latest(count = this.capacity): Float32Array {
    const end = this.head + this.capacity;
    return this.ring.subarray(end - count, end);
  }
}

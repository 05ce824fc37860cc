/** Reads bits, the highest first. Past the end it gives zeros, so a caller need ask `isOverrun` only once. */
export class BitReader {
  /** In bits. */
  at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  get isOverrun(): boolean {
    return this.at > 8 * this.bytes.length;
  }

  /** The next 25 bits or more, at the high end of 32. */
  private peek(): number {
    const { bytes, at } = this;
    const i = at >>> 3;
    return ((bytes[i] << 24) | (bytes[i + 1] << 16) | (bytes[i + 2] << 8) | bytes[i + 3]) << (at & 7);
  }

  unsigned(count: number): number {
    if (count === 0) return 0;
    if (count > 24) return this.unsigned(count - 24) * 2 ** 24 + this.unsigned(24);
    const value = this.peek() >>> (32 - count);
    this.at += count;
    return value;
  }

  /** In two's complement. */
  signed(count: number): number {
    const value = this.unsigned(count);
    return value < 2 ** (count - 1) ? value : value - 2 ** count;
  }

  /** Counts the zeros before the next one, and passes both. */
  unary(): number {
    const start = this.at;
    let zeros = Math.clz32(this.peek());
    for (; zeros > 24 && !this.isOverrun; zeros = Math.clz32(this.peek())) this.at += 24;
    this.at += zeros + 1;
    return this.at - start - 1;
  }
}

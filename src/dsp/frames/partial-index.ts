// Two ways to find a frame's partials. Each allocates only for more partials than ever before.
import type { Partials } from './partials.ts';

const EMPTY = -1;
const CLAIMED = -2;

/** A hash table from id to index, with open addressing. */
export class IdIndex {
  private table = new Int32Array(128);
  private ids: Int32Array = new Int32Array(0);

  build({ ids, count }: Readonly<Partials>): void {
    if (2 * count > this.table.length) this.table = new Int32Array(4 << (32 - Math.clz32(count)));
    const table = this.table.fill(EMPTY);
    this.ids = ids;
    for (let k = 0; k < count; k++) {
      let at = this.hash(ids[k]);
      while (table[at] !== EMPTY) at = (at + 1) & (table.length - 1);
      table[at] = k;
    }
  }

  /** The index with this id, or −1. Each is given once, so ids that wrongly repeat are matched in order. */
  claim(id: number): number {
    const { table, ids } = this;
    for (let at = this.hash(id); table[at] !== EMPTY; at = (at + 1) & (table.length - 1)) {
      const k = table[at];
      if (k === CLAIMED || ids[k] !== id) continue;
      table[at] = CLAIMED;
      return k;
    }
    return -1;
  }

  private hash(id: number): number {
    return Math.imul(id, 0x9e3779b9) >>> (Math.clz32(this.table.length) + 1);
  }
}

/** A sort key holds a frequency above this many indices, so that the native sort needs no comparator. */
const INDICES = 2 ** 20;

/** The indices of the partials above 0 Hz, from the lowest up. */
export class FrequencyOrder {
  count = 0;
  indices = new Int32Array(64);
  private keys = new Float64Array(64);

  sort({ frequencies, count: all }: Readonly<Partials>): void {
    if (all > this.indices.length) {
      this.indices = new Int32Array(2 * all);
      this.keys = new Float64Array(2 * all);
    }
    const { indices, keys } = this;
    let count = 0;
    let isSorted = true;
    for (let k = 0; k < all; k++) {
      if (!(frequencies[k] > 0)) continue;
      keys[count] = Math.floor(1024 * Math.min(frequencies[k], 1e6)) * INDICES + k;
      if (count > 0 && keys[count] < keys[count - 1]) isSorted = false;
      indices[count++] = k;
    }
    this.count = count;
    if (isSorted) return;
    keys.fill(Number.POSITIVE_INFINITY, count).sort();
    for (let i = 0; i < count; i++) indices[i] = keys[i] - Math.floor(keys[i] / INDICES) * INDICES;
  }
}

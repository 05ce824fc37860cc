import type { Address } from '../../patch/address.ts';
import { LimitError, MAX_CABLES, MAX_JUNCTIONS } from '../../patch/limits.ts';

/** A cable is counted again at every junction that it passes. */
const MAX_WAYS = 10 * MAX_CABLES;

/** One end of a cable. An inlet and an outlet may have the same address. */
export type End = `${'in' | 'out'} ${Address}`;

/** Follows cables back through all that only passes them on: ports of subpatches, sends, and bypassed nodes. */
export class Junctions {
  private readonly feeds = new Map<End, End[]>();
  private readonly sources = new Map<End, readonly Address[]>();
  private joints = 0;
  private ways = 0;

  /** Marks an outlet of a node that runs. */
  addSource(outlet: Address): void {
    this.sources.set(`out ${outlet}`, [outlet]);
  }

  join(from: End, to: End): void {
    if (++this.joints > 2 * MAX_CABLES) throw new LimitError('cables');
    const feeds = this.feeds.get(to);
    if (feeds) feeds.push(from);
    else this.feeds.set(to, [from]);
  }

  /** The working outlets that reach this end, once for each way. A loop with no node in it adds nothing. */
  sourcesOf(end: End, hops = 0): readonly Address[] {
    const known = this.sources.get(end);
    if (known) return known;
    if (hops > 2 * MAX_JUNCTIONS + 1) throw new LimitError('junctions');
    this.sources.set(end, []);
    const found: Address[] = [];
    for (const feed of this.feeds.get(end)?.sort() ?? []) {
      for (const source of this.sourcesOf(feed, hops + 1)) found.push(source);
      if (this.ways + found.length > MAX_WAYS) throw new LimitError('cables');
    }
    this.ways += found.length;
    this.sources.set(end, found);
    return found;
  }
}

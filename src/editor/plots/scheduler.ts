import type { Plot } from '../../engine/nodes/plot.ts';

/** In snapshots: how long a picture that stands still may go without one. */
export const LONGEST_REST = 4;

function isSame(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return Object.is(a, b);
  if (!ArrayBuffer.isView(a) && !Array.isArray(a)) return isSame(Object.entries(a), Object.entries(b));
  const [these, those] = [a as unknown[], b as unknown[]];
  return these.length === those.length && these.every((part, i) => isSame(part, those[i]));
}

interface Picture {
  plot: Plot | undefined;
  /** The snapshots since it was last asked for. */
  age: number;
  rest: number;
}

/** Holds the latest picture of each view, and chooses which ones the next snapshot should renew. */
export class PlotScheduler {
  private pictures = new Map<string, Picture>();

  plotOf(key: string): Plot | undefined {
    return this.pictures.get(key)?.plot;
  }

  /** `paces` has each watched view, with the fewest snapshots from one picture to the next. At 0 it has every snapshot. */
  choose(paces: ReadonlyMap<string, number>, most: number): string[] {
    const before = this.pictures;
    this.pictures = new Map();
    const due: { key: string; lateness: number }[] = [];
    for (const [key, pace] of paces) {
      const picture = before.get(key) ?? { plot: undefined, age: Number.MAX_SAFE_INTEGER / 2, rest: 1 };
      this.pictures.set(key, picture);
      picture.age++;
      const lateness = pace === 0 ? Number.MAX_SAFE_INTEGER : picture.age - Math.max(pace, picture.rest);
      if (lateness >= 0) due.push({ key, lateness });
    }
    return due
      .sort((a, b) => b.lateness - a.lateness)
      .slice(0, most)
      .map(({ key }) => key);
  }

  /** A plot that is the same as the last stays the same object, so that nothing draws it again. */
  take(key: string, plot: Plot | undefined): void {
    const picture = this.pictures.get(key);
    if (!picture) return;
    const isStill = isSame(plot, picture.plot);
    picture.age = 0;
    picture.rest = isStill ? Math.min(LONGEST_REST, picture.rest + 1) : 1;
    if (!isStill) picture.plot = plot;
  }

  /** After an edit, any picture may move. */
  wakeAll(): void {
    for (const picture of this.pictures.values()) picture.rest = 1;
  }
}

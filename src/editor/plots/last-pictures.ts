import type { Display, Plot } from '../../engine/nodes/plot.ts';
import { type TaggedPlot, tagged } from './figure.ts';

const EMPTY_METER: Plot = { layers: [] };

/** One view of one node. */
export interface Subject {
  readonly key: string;
  /** The node's type, which retyping its box changes. */
  readonly type: string | undefined;
  readonly display: Display;
}

interface Picture {
  readonly plot: Plot;
  readonly subject: Subject;
}

/** The last picture of each view that played, and what each should show while nothing does. */
export class LastPictures {
  private readonly pictures = new Map<string, Picture>();
  private readonly prompts = new WeakMap<Display, Plot>();

  keep(subject: Subject, plot: Plot | undefined): void {
    if (plot) this.pictures.set(subject.key, { plot, subject });
    else this.pictures.delete(subject.key);
  }

  /** A view that nobody watches is not renewed, so its picture would not be the last. */
  keepOnly(isKept: (key: string) => boolean): void {
    for (const key of this.pictures.keys()) if (!isKept(key)) this.pictures.delete(key);
  }

  /** After an edit, a picture of the settings must follow them. What sounded stays true. */
  dropPreviews(): void {
    this.keepOnly((key) => !this.pictures.get(key)?.subject.display.preview);
  }

  /** Undefined leaves the view to its preview. */
  whileStopped({ key, type, display }: Subject): TaggedPlot | undefined {
    if (display.kind === 'meter') return EMPTY_METER;
    const last = this.pictures.get(key);
    if (last && last.subject.type === type && last.plot.layers.length > 0)
      return tagged(last.plot, 'Stopped');
    if (display.preview) return undefined;
    if (!this.prompts.has(display))
      this.prompts.set(display, { layers: [], caption: `${display.title}: press Play` });
    return this.prompts.get(display);
  }
}

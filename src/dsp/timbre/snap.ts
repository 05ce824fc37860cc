import { Cell } from '../core/unboxed.ts';
import { type Hertz, hzToKey, keyToHz, type Seconds, type Semitones } from '../core/units.ts';

/** Each scale's notes, in semitones above its root. */
export const SCALES = {
  chromatic: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11],
  major: [0, 2, 4, 5, 7, 9, 11],
  minor: [0, 2, 3, 5, 7, 8, 10],
  'harmonic-minor': [0, 2, 3, 5, 7, 8, 11],
  dorian: [0, 2, 3, 5, 7, 9, 10],
  mixolydian: [0, 2, 4, 5, 7, 9, 10],
  pentatonic: [0, 2, 4, 7, 9],
  blues: [0, 3, 5, 6, 7, 10],
  'whole-tone': [0, 2, 4, 6, 8, 10],
} as const;

const found = new Cell();

/** Turns a key into the nearest that is in the scale. */
function toScale(cell: Cell, scale: readonly number[], root: number): void {
  const key = cell.value;
  let nearest = Number.POSITIVE_INFINITY;
  for (let i = 0; i < scale.length; i++) {
    const note = root + scale[i] + 12 * Math.round((key - root - scale[i]) / 12);
    if (Math.abs(note - key) < Math.abs(nearest - key)) nearest = note;
  }
  cell.value = nearest;
}

/** How long the pitch is averaged over to find the note that is meant. */
const CENTRE_TIME: Seconds = 0.06;
/** A move this far from the centre is a new note rather than vibrato. */
const LEAP: Semitones = 1.2;
/** Another note must be this much nearer to take over, or a pitch between two would trill. */
const LOYALTY: Semitones = 0.4;

/** Pulls a moving pitch onto a scale. The pull takes time, so vibrato and slides come through. */
export class Snapper {
  private centre = Number.NaN;
  private note = 0;
  private correction: Semitones = 0;

  /** The next pitch starts a new note. */
  release(): void {
    this.centre = Number.NaN;
  }

  /** Changes the frame's pitch. */
  snap(
    frame: { pitch: Hertz },
    scale: readonly number[],
    root: number,
    elapsed: Seconds,
    { pull }: { readonly pull: Seconds },
  ): void {
    const key = hzToKey(frame.pitch);
    const fresh = !(Math.abs(key - this.centre) < LEAP);
    this.centre = fresh ? key : key + (this.centre - key) * Math.exp(-elapsed / CENTRE_TIME);
    found.value = this.centre;
    toScale(found, scale, root);
    const nearest = found.value;
    found.value = this.note;
    toScale(found, scale, root);
    const stillFits = found.value === this.note;
    const isOvertaken = Math.abs(this.centre - this.note) > Math.abs(this.centre - nearest) + LOYALTY;
    if (fresh || !stillFits || isOvertaken) this.note = nearest;
    const wanted = this.note - key;
    this.correction =
      wanted + (fresh || pull === 0 ? 0 : (this.correction - wanted) * Math.exp(-elapsed / pull));
    frame.pitch = keyToHz(key + this.correction);
  }
}

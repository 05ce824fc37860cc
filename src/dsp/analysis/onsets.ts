import type { Seconds } from '../core/units.ts';
import type { Features } from '../frames/features.ts';
import { COMMON_BANDS } from './bark.ts';

/** How long the bands remember their peaks. */
const MEMORY: Seconds = 0.05;
/** How quickly that memory takes in a rise. */
const ATTACK: Seconds = 0.03;
/** Power must grow by this share of what was there. */
const GROWTH = 2.5;
/** −70 dB: nothing softer begins a note. */
const QUIETEST = 1e-7;
const SHORTEST_NOTE: Seconds = 0.06;
/** A new pitch must lie this many octaves from the note's, and stay within `STEADY` for `SETTLING`. */
const NEW_NOTE = 0.75 / 12;
const STEADY = 0.25 / 12;
const SETTLING: Seconds = 0.035;
/** The note is its mean pitch over up to this long, which evens out vibrato. */
const NOTE_MEMORY: Seconds = 0.6;

/** Finds the starts of notes in the two ways of Puckette's fiddle~: a rise in power, and a move to a new pitch. */
export class Onsets {
  private readonly remembered = new Float64Array(COMMON_BANDS);
  private since: Seconds = 1;
  private rising = false;
  /** In octaves; 0 when there is none. */
  private note = 0;
  private anchor = 0;
  private settled: Seconds = 0;

  detect(bands: Float32Array, features: Readonly<Features>, elapsed: Seconds): boolean {
    this.since += elapsed;
    const rising = this.rises(bands, elapsed);
    const moved = this.moves(features, elapsed);
    const struck = rising && !this.rising && this.since > SHORTEST_NOTE;
    this.rising = rising;
    if (!struck && !(moved && this.since > 2 * SHORTEST_NOTE)) return false;
    this.since = 0;
    if (struck) this.note = this.settled = 0;
    return true;
  }

  private rises(bands: Float32Array, elapsed: Seconds): boolean {
    const { remembered } = this;
    const attack = Math.min(1, elapsed / ATTACK);
    const release = Math.min(1, elapsed / MEMORY);
    let growth = 0;
    let before = QUIETEST;
    for (let band = 0; band < COMMON_BANDS; band++) {
      const change = bands[band] - remembered[band];
      if (change > 0) growth += change;
      before += remembered[band];
      remembered[band] += change * (change > 0 ? attack : release) + 1e-30;
    }
    return growth > GROWTH * before;
  }

  private moves({ pitch }: Readonly<Features>, elapsed: Seconds): boolean {
    const height = pitch > 0 ? Math.log2(pitch) : 0;
    this.settled += elapsed;
    if (Math.abs(height - this.anchor) > STEADY) {
      this.anchor = height;
      this.settled = 0;
    }
    const isNew = Math.abs(height - this.note) > NEW_NOTE;
    if (!isNew)
      this.note += (height - this.note) * Math.min(1, elapsed / Math.min(this.since + SETTLING, NOTE_MEMORY));
    if (!isNew || this.settled < SETTLING) return false;
    this.note = height;
    return height > 0;
  }
}

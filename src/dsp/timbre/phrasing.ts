import { type Decibels, hzToKey, type Seconds, type Semitones } from '../core/units.ts';
import type { Features } from '../frames/features.ts';

const NEW_NOTE: Semitones = 0.9;
const CENTRE_TIME: Seconds = 0.08;
const SHORTEST_NOTE: Seconds = 0.06;
/** An attack is over once the loudness has gone this long without gaining `STILL_RISING`. */
const SETTLED: Seconds = 0.04;
const STILL_RISING: Decibels = 1.5;

/** How the music goes, as opposed to how it sounds (Jehan 2001, section 3.3). Each figure is a recent average. */
export class Phrasing {
  /** Notes per second. */
  density = 0;
  length: Seconds = 0;
  /** The time that a note takes to reach its level. */
  attack: Seconds = 0;
  /** How far back the averages reach, and how long the next frame lasts. */
  memory: Seconds = 1;
  span: Seconds = 0;
  private age: Seconds = 0;
  private sounding = false;
  private centre = 0;
  private peak: Decibels = 0;
  private peakAge: Seconds = 0;
  /** Sums over the notes that have ended, fading with time. */
  private notes = 0;
  private lengths: Seconds = 0;
  private attacks: Seconds = 0;

  /** It is all in one piece, to keep its floats unboxed. */
  follow({ pitch, loudness, onset }: Readonly<Features>): void {
    const { span, memory } = this;
    const kept = Math.exp(-span / memory);
    this.density = this.density < 1e-9 ? 0 : this.density * kept;
    const fade = this.notes > 1e-3 ? kept : 1;
    this.notes *= fade;
    this.lengths *= fade;
    this.attacks *= fade;

    const key = pitch > 0 ? hzToKey(pitch) : this.centre;
    const moved = (onset || Math.abs(key - this.centre) > NEW_NOTE) && this.age > SHORTEST_NOTE;
    const ends = this.sounding && (pitch <= 0 || moved);
    if (ends && this.age >= SHORTEST_NOTE) {
      this.notes++;
      this.lengths += this.age;
      this.attacks += this.peakAge;
      this.length = this.lengths / this.notes;
      this.attack = this.attacks / this.notes;
    }
    const starts = ends || !this.sounding;
    this.sounding = pitch > 0;
    if (pitch <= 0) return;
    if (starts) {
      this.age = 0;
      this.centre = key;
      this.peak = loudness;
      this.peakAge = 0;
    }

    if (this.age < SHORTEST_NOTE && this.age + span >= SHORTEST_NOTE) this.density += 1 / memory;
    this.centre = key + (this.centre - key) * (this.age < SHORTEST_NOTE ? 0 : Math.exp(-span / CENTRE_TIME));
    if (loudness > this.peak + STILL_RISING && this.age - this.peakAge < SETTLED) {
      this.peak = loudness;
      this.peakAge = this.age;
    }
    this.age += span;
    // A note that outlasts the average already says that notes have grown longer.
    if (this.age * this.notes > this.lengths) this.length = (this.lengths + this.age) / (this.notes + 1);
    if (this.notes === 0) this.length = this.age;
  }
}

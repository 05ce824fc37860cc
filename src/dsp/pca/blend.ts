import type { Cell } from '../core/unboxed.ts';
import { Pad, type PadPoint, type PathKind, STAGES } from './pad.ts';
import type { Character, TimbreSpace } from './space.ts';
import { centresOf, Spline } from './time-map.ts';

/** The timbre at one point of a space: the prototype plus weighted deviations. It allocates nothing once made. */
export class Blend implements Character {
  readonly pad: Pad;
  readonly powers: Float64Array;
  readonly cents: Float64Array;
  readonly ratios: Float64Array;
  readonly trims: Float64Array;
  /** By partial, as `read` left them. Their mean energy over a note is 1. */
  readonly amplitudes: Float64Array;
  /** The pitch over the note's own, as `read` left it. */
  bend = 1;
  /** `powers` and `cents`, and their values at the frame. */
  private readonly contours: readonly Float64Array[];
  private readonly contoursNow = new Float64Array(2);
  private readonly scores: Float64Array[];
  private readonly weightings: Float64Array;
  private readonly spline: Spline;
  private x = Number.NaN;
  private y = Number.NaN;
  private path: PathKind = 'straight';

  constructor(private readonly space: TimbreSpace) {
    const { prototype, axes, members, outline } = space;
    this.pad = new Pad(members.length);
    this.powers = prototype.powers.slice();
    this.cents = prototype.cents.slice();
    this.ratios = prototype.ratios.slice();
    this.trims = prototype.trims.slice();
    this.contours = [this.powers, this.cents];
    this.amplitudes = new Float64Array(this.ratios.length);
    this.scores = prototype.amplitudes.map(() => new Float64Array(axes.length));
    this.weightings = new Float64Array(axes.length);
    this.spline = new Spline(centresOf(outline.frames));
  }

  moveTo(point: PadPoint): void {
    const { x, y, path } = point;
    if (x === this.x && y === this.y && path === this.path) return;
    this.x = x;
    this.y = y;
    this.path = path;
    const { pad, scores } = this;
    const { members } = this.space;
    pad.moveTo(point);
    for (let k = 0; k < scores.length; k++) scores[k].fill(0);
    for (let g = 0; g < members.length; g++) {
      for (let c = 0; c < this.weightings.length && pad.shares[g] > 0; c++) {
        const weight = pad.weights[Math.min(c, STAGES - 1)][g];
        for (let k = 0; k < scores.length; k++) scores[k][c] += weight * members[g].scores[k][c];
      }
    }
    this.mix('powers');
    this.mix('cents');
    this.mix('ratios');
    this.mix('trims');
  }

  /** Works out `amplitudes` and `bend` at a frame. */
  read(frame: Readonly<Cell>): void {
    const { spline, weightings, amplitudes, scores, contours, contoursNow } = this;
    const { prototype, axes } = this.space;
    spline.seek(frame);
    spline.read(axes, weightings);
    spline.read(prototype.amplitudes, amplitudes);
    spline.read(contours, contoursNow);
    let energy = 0;
    for (let k = 0; k < amplitudes.length; k++) {
      let deviation = 0;
      for (let c = 0; c < weightings.length; c++) deviation += scores[k][c] * weightings[c];
      amplitudes[k] = this.trims[k] * Math.max(0, amplitudes[k] + deviation);
      energy += amplitudes[k] * amplitudes[k];
    }
    // Two unlike spectra mix to less than either, so the level is set from the notes' own contours.
    const gain = Math.sqrt(Math.max(0, contoursNow[0]) / (energy + 1e-30));
    for (let k = 0; k < amplitudes.length; k++) amplitudes[k] *= gain;
    this.bend = 2 ** (contoursNow[1] / 1200);
  }

  private mix(part: keyof Character): void {
    const { members, prototype } = this.space;
    const mixed = this[part];
    const centre = prototype[part];
    mixed.set(centre);
    for (let g = 0; g < members.length; g++) {
      const share = this.pad.shares[g];
      const own = members[g][part];
      for (let i = 0; i < mixed.length && share > 0; i++) mixed[i] += share * (own[i] - centre[i]);
    }
  }
}

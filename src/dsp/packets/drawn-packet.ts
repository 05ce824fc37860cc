import { unboxed } from '../core/unboxed.ts';
import type { Seconds } from '../core/units.ts';
import type { Envelope } from '../tracks/envelopes.ts';
import type { Placement, Stretch } from './packet-oscillators.ts';
import { MOST_HARMONICS, Shaper, type ShaperKind } from './shaper.ts';

const GLIDE: Seconds = 0.03;
const ARRIVED = 1e-4;

/** A packet that is changed by hand while it sounds. */
export class DrawnPacket {
  shift = 0;
  readonly shaper: Shaper;
  private readonly spectrum = new Float64Array(MOST_HARMONICS);
  private readonly placements: Placement[];
  private readonly pull: number;

  /** `glideTo` is called once in every `interval`. */
  constructor(kind: ShaperKind, spectrum: Envelope, voices: number, interval: Seconds) {
    this.spectrum.set(spectrum);
    this.shaper = new Shaper().design(kind, spectrum);
    this.placements = Array.from({ length: voices }, () =>
      unboxed({ shift: 0, spacing: 1, drivePhase: 0, shiftPhase: 0 }),
    );
    this.pull = 1 - Math.exp(-interval / GLIDE);
  }

  glideTo(target: Envelope): void {
    const { spectrum, shaper } = this;
    let moved = false;
    for (let k = 0; k < MOST_HARMONICS; k++) {
      const wanted = k < target.length ? target[k] : 0;
      const gap = wanted - spectrum[k];
      moved ||= gap !== 0;
      spectrum[k] = Math.abs(gap) < ARRIVED ? wanted : spectrum[k] + this.pull * gap;
    }
    if (moved) shaper.design(shaper.kind, spectrum);
  }

  /** A new shift carries on from the phase that the old one had reached. */
  place(voice: number, { phase }: Stretch): Placement {
    const { shift } = this;
    const placement = this.placements[voice];
    placement.shiftPhase = (placement.shiftPhase + (placement.shift - shift) * phase) % 1;
    placement.shift = shift;
    return placement;
  }
}

// The stiff string of Evangelista and Cavaliere 1998, figure 3: a Karplus–Strong loop whose P delays are all-passes.
// Its modes satisfy P·θ(ω) = 2πk.

import { type Samples, TAU } from '../core/units.ts';
import code, { type Routines } from '../kernels/compiled/dispersion.ts';
import { sharedKernel } from '../kernels/kernel.ts';
import { bThrough, warpAngle, warpSlope } from './map.ts';

const dispersion = sharedKernel<Routines>(code);

const FEWEST_SECTIONS = 4;
/** In floats. The kernel keeps the first vector for itself. */
const STATES_AT = 4;
/** A weight or a b below this changes nothing that a float can hold, and would lead to denormals. */
const NEGLIGIBLE = 1e-8;

/** How many taps the loss filter has on each side of P. */
const reachFor = (sections: number): number => Math.max(1, Math.min(sections >> 3, 24));

/** All the sections, in whole vectors. */
const chainFor = (sections: number): number => (sections + reachFor(sections) + 3) & ~3;

/** How many sections give a fundamental, in radians per sample, about this inharmonicity B. */
export function sectionsFor(fundamental: number, inharmonicity: number): number {
  const ratio = Math.sqrt(1 + (6 * inharmonicity) / fundamental ** 2);
  return Math.max(FEWEST_SECTIONS, Math.round(Math.PI / Math.atan(ratio * Math.tan(fundamental / 2))));
}

/** P has to be whole, so it is b that tunes the string. */
export const bInTune = (fundamental: number, sections: number): number =>
  bThrough(fundamental, TAU / sections);

export const modeAngle = (mode: number, sections: number, b: number): number =>
  warpAngle((TAU * mode) / sections, -b);

export class Waveguide {
  /** P. A few more sections follow, for the loss filter. */
  sections = FEWEST_SECTIONS;
  b = 0;
  private readonly states: Float32Array;
  private readonly weights: Float32Array;
  private firstWeight = 0;
  private readonly kernel = dispersion();

  constructor(mostSections: number, longestRun: Samples) {
    this.states = new Float32Array(chainFor(mostSections));
    this.weights = new Float32Array(this.states.length);
    this.kernel.reserve(4 * (STATES_AT + 2 * this.states.length + longestRun));
  }

  /**
   * Sets the pitch and the losses, at any time. `decay` is the fundamental's, in nepers per sample. A `share` of it
   * comes from a low-pass filter, whose loss grows with the square of the mode's number.
   */
  tune(fundamental: number, decay: number, share: number): void {
    const { sections, weights } = this;
    const exact = bInTune(fundamental, sections);
    this.b = Math.abs(exact) < NEGLIGIBLE ? 0 : exact;
    const loss = decay * sections * warpSlope(fundamental, this.b);
    // The filter blends the taps around P, each `fall` times the last. Being symmetric in A, it moves no mode.
    const reach = reachFor(sections);
    const variance = Math.expm1(share * loss) / (1 - Math.cos(TAU / sections));
    const fall = variance / (1 + variance + Math.sqrt(1 + 2 * variance));
    let response = 1;
    for (let tap = 1; tap <= reach; tap++) response += 2 * fall ** tap * Math.cos((TAU * tap) / sections);
    const gain = Math.exp(-loss) / response;

    // Each section passes −b times its input at once, so the loop has no delay. Solve it for its input.
    const through = -this.b;
    weights.fill(0, this.firstWeight);
    let weight = 0;
    let first = sections + reach;
    for (; first > 0 && (first >= sections - reach || Math.abs(weight) > NEGLIGIBLE); first--) {
      const distance = Math.abs(first - sections);
      weight = weight * through + (distance <= reach ? gain * fall ** distance : 0);
      weights[first - 1] = Math.abs(weight) > NEGLIGIBLE ? weight : 0;
    }
    if (first === 0) for (let i = 0; i < sections + reach; i++) weights[i] /= 1 - weight * through;
    this.firstWeight = first & ~3;
  }

  /** Replaces all motion by a wave along the loop, given at the inputs of the P sections. Tune it first. */
  shape(wave: Float64Array): void {
    const { states, sections, b } = this;
    for (let i = 0; i < chainFor(sections); i++)
      states[i] = wave[(i + 1) % sections] + b * wave[i % sections];
  }

  /** Writes the samples from `from` up to `to`. */
  render(out: Float32Array, from: Samples, to: Samples): void {
    const { states, weights, firstWeight, kernel } = this;
    const memory = kernel.f32;
    const count = chainFor(this.sections);
    const weightsAt = STATES_AT + count;
    const outAt = weightsAt + count;
    for (let i = 0; i < count; i++) memory[STATES_AT + i] = states[i];
    for (let i = firstWeight; i < count; i++) memory[weightsAt + i] = weights[i];
    kernel.routines.ring(
      4 * STATES_AT,
      4 * weightsAt,
      4 * firstWeight,
      4 * count,
      this.b,
      4 * outAt,
      to - from,
    );
    for (let i = 0; i < count; i++) states[i] = memory[STATES_AT + i];
    for (let i = from; i < to; i++) out[i] = memory[outAt + i - from];
  }
}

/**
 * Fills `wave` so that mode k starts from zero with an amplitude in proportion to ρᵏ·sin(πk·position)/k: a string
 * struck at that share of its length by a hammer of hardness ρ. The sum has a closed form.
 */
export function struckWave(
  wave: Float64Array,
  sections: number,
  position: number,
  rho: number,
  rms: number,
): void {
  const centre = Math.PI * position;
  let energy = 0;
  for (let i = 0; i < sections; i++) {
    const place = (TAU * i) / sections;
    wave[i] = Math.log(
      (1 - 2 * rho * Math.cos(place - centre) + rho * rho) /
        (1 - 2 * rho * Math.cos(place + centre) + rho * rho),
    );
    energy += wave[i] * wave[i];
  }
  const scale = rms / Math.sqrt(energy / sections);
  for (let i = 0; i < sections; i++) wave[i] *= scale;
}

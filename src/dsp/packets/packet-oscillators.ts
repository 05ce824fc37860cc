// The sound of one non-linear packet (Kronland-Martinet and Guillemain 1993, sections IV.2 and IV.3).
import { Cell } from '../core/unboxed.ts';
import { TAU } from '../core/units.ts';
import { toBessel } from './bessel.ts';
import { HOME_INDEX, MOST_HARMONICS, type Shaper } from './shaper.ts';

/** A run of samples at one pitch, over which a packet's index and gain glide. */
export interface Stretch {
  from: number;
  to: number;
  /** The phase of the pitch at `from`, in cycles, and its step per sample. */
  phase: number;
  step: number;
  index: number;
  nextIndex: number;
  gain: number;
  nextGain: number;
}

/** In cycles per sample. A harmonic fades out between these, and is never played above them. */
const FADE_FROM = 0.45;
const FADE_TO = 0.49;
/** Keeps a spectrum that is all but empty from being divided by 0. */
const TINY = 1e-30;

/** Fills in `kept` from 1 to `count`, with the share that is played of each line of a packet. */
function keepBelowNyquist({ shift, spacing }: Readonly<Placement>, { step }: Stretch, count: number): void {
  for (let k = 1; k <= count; k++)
    kept[k] = Math.max(0, Math.min((FADE_TO - (shift + k * spacing) * step) / (FADE_TO - FADE_FROM), 1));
}

/** A point that turns on the unit circle. */
class Rotor {
  /** Its frequency over the pitch, and its phase in cycles when that of the pitch is 0. */
  ratio = 0;
  offset = 0;
  cos = 1;
  sin = 0;
  private stepCos = 1;
  private stepSin = 0;

  start({ phase, step }: Stretch): void {
    const { ratio, offset } = this;
    const angle = TAU * ((ratio * phase + offset) % 1);
    this.cos = Math.cos(angle);
    this.sin = Math.sin(angle);
    this.stepCos = Math.cos(TAU * ratio * step);
    this.stepSin = Math.sin(TAU * ratio * step);
  }

  turn(): void {
    const { cos, sin } = this;
    this.cos = cos * this.stepCos - sin * this.stepSin;
    this.sin = sin * this.stepCos + cos * this.stepSin;
  }
}

// Scratch space, shared by all packets: nothing in it outlives a call.
const drive = new Rotor();
const shifter = new Rotor();
const constants = [new Cell(), new Cell()];
const kept = new Float64Array(MOST_HARMONICS + 1);

/** The paper's shaper: F(I·cos θ), with its quadrature from a second shaper, shifted by one sideband. */
function addChebyshev(out: Float32Array, stretch: Stretch, shaper: Shaper): void {
  const { from, to, index, nextIndex, gain, nextGain } = stretch;
  const { order, spectrum, harmonics } = shaper;
  const isCut = kept[order] < 1;
  for (let i = from; i < to; i++) {
    const share = (i - from) / (to - from);
    const rho = (index + (nextIndex - index) * share) / HOME_INDEX;
    // The energy correction and the quadrature follow the index sample by sample; stale ones leak a sideband.
    if (i === from || index !== nextIndex) {
      shaper.rho = rho;
      shaper.update();
    }
    const { cos, sin } = drive;
    // Clenshaw's recurrences: f for F(x) = Σ sₙTₙ(x / I₀), q for Σ hₖUₖ₋₁(cos θ), c for what would alias.
    let f = 0;
    let f1 = 0;
    let q = 0;
    let q1 = 0;
    let c = 0;
    let c1 = 0;
    for (let k = order; k >= 1; k--) {
      const nextF = spectrum[k] + 2 * rho * cos * f - f1;
      const nextQ = kept[k] * harmonics[k] + 2 * cos * q - q1;
      f1 = f;
      f = nextF;
      q1 = q;
      q = nextQ;
      if (!isCut) continue;
      const nextC = (1 - kept[k]) * harmonics[k] + 2 * cos * c - c1;
      c1 = c;
      c = nextC;
    }
    // The constant term would be shifted into the band below.
    const shaped = rho * cos * f - f1 - harmonics[0] - (cos * c - c1);
    const level = (gain + (nextGain - gain) * share) / (shaper.norm + TINY);
    out[i] += level * (shaped * shifter.cos - sin * q * shifter.sin);
    drive.turn();
    shifter.turn();
  }
}

/** The polynomial Σ sₙzⁿ of z = ρ·exp(jθ), by Horner's rule. It needs no quadrature, being complex already. */
function addOneSided(out: Float32Array, stretch: Stretch, { order, spectrum }: Shaper): void {
  const { from, to, index, nextIndex, gain, nextGain } = stretch;
  for (let i = from; i < to; i++) {
    const share = (i - from) / (to - from);
    const rho = (index + (nextIndex - index) * share) / HOME_INDEX;
    const x = rho * drive.cos;
    const y = rho * drive.sin;
    let real = 0;
    let imaginary = 0;
    let energy = 0;
    for (let k = order; k >= 1; k--) {
      const sum = real + kept[k] * spectrum[k];
      real = sum * x - imaginary * y;
      imaginary = sum * y + imaginary * x;
      energy = (energy + spectrum[k] * spectrum[k]) * rho * rho;
    }
    const level = (gain + (nextGain - gain) * share) / (Math.sqrt(energy) + TINY);
    out[i] += level * (real * shifter.cos - imaginary * shifter.sin);
    drive.turn();
    shifter.turn();
  }
}

/** A packet's nth harmonic lies at `shift + n · spacing` times the pitch. Phases are in cycles. */
export interface Placement {
  shift: number;
  spacing: number;
  drivePhase: number;
  shiftPhase: number;
}

/** Adds a waveshaping packet. Harmonics that would pass half the sample rate are taken out. */
export function addShaped(
  out: Float32Array,
  stretch: Stretch,
  shaper: Shaper,
  placement: Readonly<Placement>,
): void {
  keepBelowNyquist(placement, stretch, shaper.order);
  if (shaper.order === 0 || kept[1] === 0) return;
  drive.ratio = placement.spacing;
  drive.offset = placement.drivePhase;
  drive.start(stretch);
  shifter.ratio = placement.shift;
  shifter.offset = placement.shiftPhase;
  shifter.start(stretch);
  if (shaper.kind === 'one-sided') addOneSided(out, stretch, shaper);
  else addChebyshev(out, stretch, shaper);
}

/** By n, the index up to which the nth sideband stays below −100 dB, since Jₙ(I) ≤ (I / 2)ⁿ / n!. */
const SAFE_INDEXES = Float64Array.from({ length: 64 }, (_, n) => {
  let logFactorial = 0;
  for (let i = 2; i <= n; i++) logFactorial += Math.log(i);
  return n === 0 ? 0 : 2 * Math.exp((Math.log(1e-5) + logFactorial) / n);
});

/** Adds an FM packet. Near half the sample rate its index narrows, so that no sideband folds back. */
export function addModulated(
  out: Float32Array,
  stretch: Stretch,
  { carrier, modulator }: { readonly carrier: number; readonly modulator: number },
): void {
  const { from, to, phase, step, gain, nextGain } = stretch;
  const level = Math.min((FADE_TO - carrier * step) / (FADE_TO - FADE_FROM), 1);
  if (level <= 0) return;
  const room = Math.min((0.5 / step - carrier) / modulator, SAFE_INDEXES.length - 1);
  const below = SAFE_INDEXES[Math.floor(room)];
  const safe = below + (SAFE_INDEXES[Math.ceil(room)] - below) * (room - Math.floor(room));
  const index = Math.min(stretch.index, safe);
  const nextIndex = Math.min(stretch.nextIndex, safe);
  // One sideband of a harmonic packet lands on 0 Hz.
  const hasConstant = Number.isInteger(carrier / modulator);
  constants[0].value = hasConstant ? index : 0;
  constants[1].value = hasConstant ? nextIndex : 0;
  for (let i = 0; hasConstant && i < 2; i++) toBessel((-carrier / modulator) | 0, constants[i]);
  const constant = constants[0].value;
  const nextConstant = constants[1].value;
  const start = (carrier * phase) % 1;
  drive.ratio = modulator;
  drive.offset = 0;
  drive.start(stretch);
  for (let i = from; i < to; i++) {
    const share = (i - from) / (to - from);
    const angle =
      TAU * (start + carrier * step * (i - from)) + (index + (nextIndex - index) * share) * drive.sin;
    const sample = Math.cos(angle) - constant - (nextConstant - constant) * share;
    out[i] += level * sample * (gain + (nextGain - gain) * share);
    drive.turn();
  }
}

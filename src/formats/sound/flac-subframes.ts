// Decodes the samples of one FLAC frame (RFC 9639, section 9.2). They are kept as doubles, which hold the 33 bits of a
// side channel and the 53 of a prediction exactly.
import type { BitReader } from './bit-reader.ts';

const [CONSTANT, VERBATIM, FIRST_FIXED, FIRST_LPC] = [0, 1, 8, 32];
/** By order. */
const FIXED_PREDICTORS = [[], [1], [2, -1], [3, -3, 1], [4, -6, 4, -1]];
/** The channel assignments of stereo that store a difference. */
const [LEFT_SIDE, SIDE_RIGHT, MID_SIDE] = [8, 9, 10];

/** Fills all but the first `order` samples from partitions of Rice codes. False if they cannot be. */
function readResidual(reader: BitReader, samples: Float64Array, order: number): boolean {
  const method = reader.unsigned(2);
  const size = samples.length / 2 ** reader.unsigned(4);
  if (method > 1 || !Number.isInteger(size) || size < order) return false;
  const escaped = (16 << method) - 1;
  for (let i = order, end = size; end <= samples.length; end += size) {
    const lowBits = reader.unsigned(4 + method);
    if (lowBits === escaped) {
      for (const bits = reader.unsigned(5); i < end; i++) samples[i] = reader.signed(bits);
      continue;
    }
    for (; i < end; i++) {
      const folded = (reader.unary() << lowBits) | reader.unsigned(lowBits);
      samples[i] = (folded >>> 1) ^ -(folded & 1);
    }
  }
  return true;
}

function addPrediction(samples: Float64Array, coefficients: Float64Array, shift: number): void {
  const [order, scale] = [coefficients.length, 2 ** -shift];
  for (let i = order; i < samples.length; i++) {
    let sum = 0;
    for (let k = 0; k < order; k++) sum += coefficients[k] * samples[i - 1 - k];
    samples[i] += Math.floor(sum * scale);
  }
}

function readPredicted(reader: BitReader, samples: Float64Array, type: number, bits: number): boolean {
  const fixed = FIXED_PREDICTORS[type - FIRST_FIXED];
  if (!fixed && type < FIRST_LPC) return false;
  const order = fixed ? fixed.length : type - FIRST_LPC + 1;
  for (let i = 0; i < order; i++) samples[i] = reader.signed(bits);
  const [precision, shift] = fixed ? [0, 0] : [reader.unsigned(4) + 1, reader.signed(5)];
  const coefficients = new Float64Array(order);
  for (let k = 0; k < order; k++) coefficients[k] = fixed ? fixed[k] : reader.signed(precision);
  if (shift < 0 || !readResidual(reader, samples, order)) return false;
  addPrediction(samples, coefficients, shift);
  return true;
}

function readSubframe(reader: BitReader, samples: Float64Array, depth: number): boolean {
  const type = reader.unsigned(7);
  // Low bits that are zero in every sample are not stored.
  const wasted = reader.unsigned(1) && reader.unary() + 1;
  const bits = depth - wasted;
  if (bits < 1 || type >= 2 * FIRST_LPC) return false;
  if (type === CONSTANT) samples.fill(reader.signed(bits));
  else if (type === VERBATIM) for (let i = 0; i < samples.length; i++) samples[i] = reader.signed(bits);
  else if (!readPredicted(reader, samples, type, bits)) return false;
  if (wasted > 0) for (let i = 0, scale = 2 ** wasted; i < samples.length; i++) samples[i] *= scale;
  return !reader.isOverrun;
}

function restoreStereo([first, second]: readonly Float64Array[], assignment: number): void {
  for (let i = 0; i < first.length; i++) {
    const side = assignment === SIDE_RIGHT ? first[i] : second[i];
    if (assignment === SIDE_RIGHT) first[i] += second[i];
    // The mid channel was rounded down.
    else if (assignment === MID_SIDE) first[i] += Math.ceil(side / 2);
    second[i] = first[i] - side;
  }
}

/** Fills each channel with whole numbers of `bits` bits. False if the frame is malformed. */
export function readSubframes(
  reader: BitReader,
  channels: readonly Float64Array[],
  assignment: number,
  bits: number,
): boolean {
  const side = assignment < LEFT_SIDE ? -1 : assignment === SIDE_RIGHT ? 0 : 1;
  if (!channels.every((samples, c) => readSubframe(reader, samples, c === side ? bits + 1 : bits)))
    return false;
  if (side >= 0) restoreStereo(channels, assignment);
  return true;
}

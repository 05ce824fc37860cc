// IMA ADPCM, with the shifts and adds of its standard. A decoder that multiplies instead drifts from the encoder.
import type { Sound } from '../../dsp/core/sound.ts';
import { clamp } from '../../dsp/core/units.ts';
import { viewOf } from '../../patch/inflate.ts';
import { checkSoundSize } from '../../patch/limits.ts';
import type { Layout } from './pcm.ts';

const STEPS = [
  7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66, 73, 80, 88, 97,
  107, 118, 130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449, 494, 544, 598, 658, 724,
  796, 876, 963, 1060, 1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272, 2499, 2749, 3024, 3327, 3660, 4026,
  4428, 4871, 5358, 5894, 6484, 7132, 7845, 8630, 9493, 10442, 11487, 12635, 13899, 15289, 16818, 18500,
  20350, 22385, 24623, 27086, 29794, 32767,
];
const MOVES = [-1, -1, -1, -1, 2, 4, 6, 8];

class Predictor {
  value = 0;
  index = 0;

  start(value: number, index: number): void {
    this.value = value;
    this.index = Math.min(index, STEPS.length - 1);
  }

  /** The sample that the next four bits give. */
  next(code: number): number {
    const step = STEPS[this.index];
    const change =
      (step >> 3) + (code & 4 ? step : 0) + (code & 2 ? step >> 1 : 0) + (code & 1 ? step >> 2 : 0);
    this.value = clamp(this.value + (code & 8 ? -change : change), -32768, 32767);
    this.index = clamp(this.index + MOVES[code & 7], 0, STEPS.length - 1);
    return this.value / 2 ** 15;
  }
}

const codeAt = (data: Uint8Array, start: number, n: number): number =>
  (data[start + (n >> 1)] >> (4 * (n & 1))) & 15;

/** In WAV a block opens with a sample and an index for each channel. Then the channels take turns of four bytes. */
export function decodeImaBlocks(
  data: Uint8Array,
  channelCount: number,
  blockBytes: number,
  length: number,
): Float32Array[] {
  const [view, turn] = [viewOf(data), 4 * channelCount];
  const perBlock = 1 + 8 * Math.floor(blockBytes / turn - 1);
  return Array.from({ length: channelCount }, (_, c) => {
    const [samples, predictor] = [new Float32Array(length), new Predictor()];
    for (let at = 4 * c, first = 0; first < length; at += blockBytes, first += perBlock) {
      predictor.start(view.getInt16(at, true), data[at + 2]);
      samples[first] = predictor.value / 2 ** 15;
      for (let n = 0; n < Math.min(perBlock, length - first) - 1; n++)
        samples[first + 1 + n] = predictor.next(codeAt(data, at + turn * (1 + (n >> 3)), n & 7));
    }
    return samples;
  });
}

const PACKET_BYTES = 34;
const PACKET_SAMPLES = 64;

/** Apple's form, in AIFC and CAF. A packet opens with the top nine bits of the last sample, and the index. */
export function readIma4(data: Uint8Array, { sampleRate, channelCount }: Layout): Sound {
  const packets = Math.floor(data.length / PACKET_BYTES / channelCount);
  checkSoundSize(channelCount, packets * PACKET_SAMPLES);
  const view = viewOf(data);
  const channels = Array.from({ length: channelCount }, (_, c) => {
    const [samples, predictor] = [new Float32Array(packets * PACKET_SAMPLES), new Predictor()];
    for (let packet = 0; packet < packets; packet++) {
      const at = (packet * channelCount + c) * PACKET_BYTES;
      const rough = view.getInt16(at) & ~127;
      predictor.start(Math.abs(predictor.value - rough) < 128 ? predictor.value : rough, data[at + 1] & 127);
      for (let n = 0; n < PACKET_SAMPLES; n++)
        samples[packet * PACKET_SAMPLES + n] = predictor.next(codeAt(data, at + 2, n));
    }
    return samples;
  });
  return { kind: 'sound', sampleRate, channels };
}

import createEncoder from '@audio/encode-flac';
import type { Hertz } from '../../dsp/core/units.ts';
import { joinBytes } from '../../patch/inflate.ts';

const SCALE = 2 ** 15;

/** The same samples as a 16-bit WAV file would hold, in about half the bytes. */
export async function writeFlac(samples: Float32Array, sampleRate: Hertz): Promise<Uint8Array> {
  const encoder = await createEncoder({ sampleRate, channels: 1, bitDepth: 16, compression: 8 });
  // The encoder multiplies by one less than the scale.
  const frames = encoder.encode([samples.map((sample) => Math.round(sample * SCALE) / (SCALE - 1))]);
  return joinBytes([frames, encoder.flush()]);
}

import type { Hertz, Samples } from '../../dsp/core/units.ts';
import { joinBytes } from '../../patch/inflate.ts';
import { checkRenderLength } from '../../patch/limits.ts';
import { type WavBits, wavHeader, wavSamples } from './wav-writer.ts';

/** The engine's `Render`, which this layer cannot see. */
interface StereoSource {
  readonly sampleRate: Hertz;
  readonly length: Samples;
  blocks(): Iterable<readonly Float32Array[]>;
}

const BLOCKS_PER_PIECE = 256;

/** A WAV file piece by piece, as it is rendered, so that memory does not grow with its length. */
export function* wavPieces(
  source: StereoSource,
  bits: WavBits,
  progress: (share: number) => void,
): Generator<Uint8Array> {
  checkRenderLength(source.length / source.sampleRate);
  yield wavHeader(source.sampleRate, 2, source.length, bits);
  const pending: Uint8Array[] = [];
  let done = 0;
  for (const block of source.blocks()) {
    done += block[0].length;
    if (pending.push(wavSamples(block, bits)) < BLOCKS_PER_PIECE && done < source.length) continue;
    progress(done / source.length);
    yield joinBytes(pending.splice(0));
  }
}

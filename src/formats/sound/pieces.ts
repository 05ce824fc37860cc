import type { Sound } from '../../dsp/core/sound.ts';
import type { Hertz, Samples } from '../../dsp/core/units.ts';
import { checkSoundSize } from '../../patch/limits.ts';

const BATCH = 256;

/** Packets a few at a time, so that a file that unpacks to too much is stopped on the way. */
export function* inBatches<T>(packets: readonly T[]): Generator<T[]> {
  for (let at = 0; at < packets.length; at += BATCH) yield packets.slice(at, at + BATCH);
}

/** Gathers what a decoder gives, piece by piece. */
export class Pieces {
  length: Samples = 0;
  private readonly pieces: { at: Samples; channels: readonly Float32Array[] }[] = [];

  constructor(private readonly channelCount: number) {
    checkSoundSize(channelCount, 0);
  }

  add(channels: readonly Float32Array[]): void {
    this.pieces.push({ at: this.length, channels: channels.slice(0, this.channelCount) });
    this.skip(channels[0]?.length ?? 0);
  }

  /** Adds silence. */
  skip(length: Samples): void {
    this.length += length;
    checkSoundSize(this.channelCount, this.length);
  }

  join(sampleRate: Hertz, most: Samples = this.length): Sound {
    const length = Math.max(0, Math.min(most, this.length));
    const channels = Array.from({ length: this.channelCount }, () => new Float32Array(length));
    for (const piece of this.pieces.filter(({ at }) => at < length))
      for (const [c, samples] of piece.channels.entries())
        channels[c].set(samples.subarray(0, length - piece.at), piece.at);
    return { kind: 'sound', sampleRate, channels };
  }
}

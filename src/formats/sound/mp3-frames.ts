// The frame headers of MPEG audio, layers II and III (ISO/IEC 11172-3 and 13818-3).
import type { Hertz, Samples } from '../../dsp/core/units.ts';

export interface Mp3Frame {
  readonly at: number;
  readonly size: number;
  readonly length: Samples;
  readonly sampleRate: Hertz;
  readonly channelCount: number;
}

const RATES = [44100, 48000, 32000];
/** In kbit/s, from index 1. */
const LAYER_2 = [32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384];
const LAYER_3 = [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const LOW_RATES = [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];

export function frameAt(bytes: Uint8Array, at: number): Mp3Frame | undefined {
  if (bytes[at] !== 0xff || !(bytes[at + 1] >= 0xe0) || at + 4 > bytes.length) return undefined;
  const [version, layer] = [(bytes[at + 1] >> 3) & 3, 4 - ((bytes[at + 1] >> 1) & 3)];
  const sampleRate = RATES[(bytes[at + 2] >> 2) & 3] * [1 / 4, 0, 1 / 2, 1][version];
  const kilobits = (version < 3 ? LOW_RATES : layer === 2 ? LAYER_2 : LAYER_3)[(bytes[at + 2] >> 4) - 1];
  if (!sampleRate || !kilobits || (layer !== 2 && layer !== 3)) return undefined;
  const length = version < 3 && layer === 3 ? 576 : 1152;
  const size = Math.floor((125 * length * kilobits) / sampleRate) + ((bytes[at + 2] >> 1) & 1);
  return { at, size, length, sampleRate, channelCount: bytes[at + 3] >> 6 === 3 ? 1 : 2 };
}

/** Other bytes often look like one header, but not like three that follow on. */
export function nextRun(bytes: Uint8Array, from: number, within = bytes.length): Mp3Frame | undefined {
  const span = bytes.subarray(0, from + within);
  for (let at = span.indexOf(0xff, from); at >= 0; at = span.indexOf(0xff, at + 1)) {
    const first = frameAt(bytes, at);
    const second = first && frameAt(bytes, at + first.size);
    const third = second && frameAt(bytes, second.at + second.size);
    if (third && third.sampleRate === first.sampleRate && second.sampleRate === first.sampleRate)
      return first;
  }
  return undefined;
}

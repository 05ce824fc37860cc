// Samples that are stored one by one, as WAV, AIFF and CAF files hold them.
import type { Sound } from '../../dsp/core/sound.ts';
import type { Hertz } from '../../dsp/core/units.ts';
import { viewOf } from '../../patch/inflate.ts';
import { checkSoundSize } from '../../patch/limits.ts';
import { ForeignCodec } from './faults.ts';

export interface Layout {
  readonly sampleRate: Hertz;
  readonly channelCount: number;
}

export interface PcmLayout extends Layout {
  readonly coding: 'signed' | 'unsigned' | 'float' | 'ulaw' | 'alaw';
  /** Bytes for each sample. */
  readonly width: number;
  readonly littleEndian: boolean;
}

type SampleReader = (view: DataView, at: number, littleEndian: boolean) => number;

/** ITU-T G.711: a sign, a segment of three bits and a step of four, stored inverted. */
function fromMuLaw(byte: number): number {
  const size = ((((~byte & 15) << 3) + 132) << ((~byte >> 4) & 7)) - 132;
  return (byte & 128 ? size : 0 - size) / 2 ** 15;
}

/** The same, with every other bit inverted, and a first segment as fine as the second. */
function fromALaw(byte: number): number {
  const [segment, step] = [((byte ^ 0x55) >> 4) & 7, (((byte ^ 0x55) & 15) << 4) + 8];
  const size = segment === 0 ? step : (step + 256) << (segment - 1);
  return (byte & 128 ? size : -size) / 2 ** 15;
}

/** By coding and width. */
const READERS: Readonly<Record<string, SampleReader>> = {
  signed1: (view, at) => view.getInt8(at) / 128,
  unsigned1: (view, at) => (view.getUint8(at) - 128) / 128,
  signed2: (view, at, little) => view.getInt16(at, little) / 2 ** 15,
  signed3: (view, at, little) =>
    (view.getUint16(little ? at : at + 1, little) + view.getInt8(little ? at + 2 : at) * 2 ** 16) / 2 ** 23,
  signed4: (view, at, little) => view.getInt32(at, little) / 2 ** 31,
  float4: (view, at, little) => view.getFloat32(at, little),
  float8: (view, at, little) => view.getFloat64(at, little),
  ulaw1: (view, at) => fromMuLaw(view.getUint8(at)),
  alaw1: (view, at) => fromALaw(view.getUint8(at)),
};

export function readPcm(data: Uint8Array, layout: PcmLayout): Sound {
  const { sampleRate, channelCount, coding, width, littleEndian } = layout;
  const read = READERS[coding + width];
  if (!read) throw new ForeignCodec();
  const stride = width * channelCount;
  const length = Math.floor(data.length / stride);
  checkSoundSize(channelCount, length);
  const view = viewOf(data);
  const channels = Array.from({ length: channelCount }, (_, channel) => {
    const samples = new Float32Array(length);
    for (let i = 0; i < length; i++) samples[i] = read(view, i * stride + channel * width, littleEndian);
    return samples;
  });
  return { kind: 'sound', sampleRate, channels };
}

// A signal that makes a FLAC encoder use all its means, and two ways to encode it.
import { execFileSync } from 'node:child_process';
import { Random } from '../../src/dsp/core/random.ts';
import { checksum } from '../../src/formats/sound/checksum.ts';

export const DEPTHS = Array.from({ length: 29 }, (_, i) => 4 + i);
/** Each size that a frame's header has a code for, and the ends of the ranges that it spells out. */
export const BLOCK_SIZES = [
  ...[16, 17, 48, 192, 255, 256, 257, 512, 576, 1024, 1152, 2048, 2304],
  ...[4096, 4608, 8192, 16384, 32768, 65535],
];
export const SAMPLE_LENGTH = 450;
export const RATE = 44100;

/** Whole numbers of this many bits. Every `stretch` samples, it turns to another way of being packed. */
export function testSignal(bits, length, channelCount = 2, stretch = 64) {
  const random = new Random(bits);
  const top = 2 ** (bits - 1);
  const tone = (i, c) => 0.4 * top * (Math.sin(0.21 * i + c) + Math.sin(0.83 * i));
  const ways = [
    tone,
    (i, c) => tone(i, 0) * (1 - 0.02 * c),
    (i, c) => tone(i, 0) * (0.9 + 0.01 * c),
    (_, c) => c - 1,
    (i, c) => 4 * Math.floor(tone(i, c) / 4),
    () => random.between(-top, top),
    (i, c) => ((i + c) % 2 ? top - 1 : -top),
  ];
  return Array.from({ length: channelCount }, (_, c) =>
    Array.from({ length }, (_, i) => Math.floor(ways[Math.floor(i / stretch) % ways.length](i, c)) + 0),
  );
}

export const asFloats = (channels, bits) =>
  channels.map((samples) => Float32Array.from(samples, (sample) => sample / 2 ** (bits - 1)));

/** An extensible WAV file, which alone can tell the encoder of a depth that fills no whole byte. */
function wavOf(channels, bits) {
  const width = Math.ceil(bits / 8);
  const [frameBytes, size] = [width * channels.length, width * channels.length * channels[0].length];
  const wav = Buffer.alloc(68 + size + (size % 2));
  wav.write('RIFF----WAVEfmt ');
  wav.write('0100000000001000800000aa00389b71', 44, 'hex');
  wav.write('data', 60);
  for (const [at, value] of Object.entries({
    4: wav.length - 8,
    16: 40,
    24: RATE,
    28: RATE * frameBytes,
    64: size,
  }))
    wav.writeUInt32LE(value, Number(at));
  for (const [at, value] of Object.entries({
    20: 0xfffe,
    22: channels.length,
    32: frameBytes,
    34: 8 * width,
    36: 22,
    38: bits,
  }))
    wav.writeUInt16LE(value, Number(at));
  for (const [c, samples] of channels.entries())
    for (const [i, sample] of samples.entries()) {
      const [value, at] = [sample * 2 ** (8 * width - bits), 68 + i * frameBytes + c * width];
      if (width === 1) wav[at] = value + 128;
      else wav.writeIntLE(value, at, width);
    }
  return wav;
}

/** By the reference encoder, which must be installed. */
export const encodeWithFlac = (channels, bits, blockSize, ...flags) =>
  execFileSync(
    'flac',
    [
      '--totally-silent',
      '--lax',
      '--no-padding',
      '--no-seektable',
      '--channel-map=none',
      ...flags,
      '-b',
      blockSize,
      '-c',
      '-',
    ],
    { input: wavOf(channels, bits), maxBuffer: 1e8 },
  );

const field = (value, bits) => BigInt.asUintN(bits, BigInt(value)).toString(2).padStart(bits, '0');
const packed = (digits) =>
  Buffer.from(digits.match(/.{1,8}/g).map((byte) => Number.parseInt(byte.padEnd(8, '0'), 2)));
const [crc8, crc16] = [checksum(8, 0x07), checksum(16, 0x8005)];
const SIZE_CODES = [0, 192, 576, 1152, 2304, 4608, 0, 0, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768];

function frameOf(samples, bits, start) {
  const { length } = samples;
  const code = SIZE_CODES.includes(length) ? SIZE_CODES.indexOf(length) : length > 256 ? 7 : 6;
  const stated = code === 6 || code === 7 ? field(length - 1, 8 * (code - 5)) : '';
  const number = [...Buffer.from(String.fromCodePoint(start))].map((byte) => field(byte, 8)).join('');
  const header = packed(`${field(0xfff9, 16)}${field(code, 4)}${field(0, 12)}${number}${stated}`);
  // A fixed predictor of order 0, and one escaped partition.
  const subframe = `00010000${field(0, 6)}1111${field(bits, 5)}${samples.map((x) => field(x, bits)).join('')}`;
  const frame = Buffer.concat([header, Buffer.of(crc8(header)), packed(subframe)]);
  return Buffer.concat([frame, packed(field(crc16(frame), 16))]);
}

/**
 * Mono, from RFC 9639, with what the reference encoder never writes: frames of varying size, escaped partitions, and
 * the rate and depth left to the stream's header.
 */
export function encodeByHand(samples, bits, blockSizes) {
  const sizes = field(Math.min(...blockSizes), 16) + field(Math.max(...blockSizes), 16) + field(0, 48);
  const format = field(RATE, 20) + field(0, 3) + field(bits - 1, 5) + field(samples.length, 36);
  let end = 0;
  const frames = blockSizes.map((size) => {
    end += size;
    return frameOf(samples.slice(end - size, end), bits, end - size);
  });
  return Buffer.concat([
    Buffer.from('fLaC'),
    packed(field(0x80000022, 32) + sizes + format + field(0, 128)),
    ...frames,
  ]);
}

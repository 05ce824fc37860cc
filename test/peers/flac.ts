// Holds the FLAC decoder to ffmpeg's, at every depth and block size. It needs flac 1.4 or later, and ffmpeg.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFlac } from '../../src/formats/sound/flac.ts';
import { asFloats, BLOCK_SIZES, DEPTHS, encodeByHand, encodeWithFlac, testSignal } from '../support/flac.ts';

if (spawnSync('flac').error || spawnSync('ffmpeg').error) {
  console.error('This check needs flac and ffmpeg. Install both.');
  process.exit(1);
}

const TO_FLOATS = '-v quiet -f flac -i - -f f32le -'.split(' ');
const EFFORTS = [['-0'], ['-2'], ['-5'], ['-8', '-l', '15']];
const unread = [];
let count = 0;

function check(name, flac, signal, bits) {
  const { channels } = readFlac(new Uint8Array(flac), assert.fail);
  assert.deepEqual(channels, asFloats(signal, bits), `${name} differs from what was encoded`);
  count++;
  const { stdout } = spawnSync('ffmpeg', TO_FLOATS, { input: flac, maxBuffer: 1e8 });
  const theirs = new Float32Array(new Uint8Array(stdout).buffer);
  // ffmpeg 5 decodes nothing of 32 bits, and drops frames of ten bytes or of hundreds of kilobytes.
  if (theirs.length < channels.length * channels[0].length) return void unread.push(name);
  const isSame = theirs.every(
    (sample, i) => sample === channels[i % channels.length][Math.floor(i / channels.length)],
  );
  assert(isSame, `${name} differs from ffmpeg's`);
}

for (const bits of DEPTHS) {
  for (const [i, size] of BLOCK_SIZES.entries()) {
    const channelCount = [2, 1, 2, 3, 2, 8][(bits + i) % (size > 4608 ? 2 : 6)];
    const signal = testSignal(bits, Math.max(4000, 2 * size + 77), channelCount, Math.min(size, 576));
    const flac = encodeWithFlac(signal, bits, size, ...EFFORTS[(bits + i) % EFFORTS.length]);
    check(`${bits} bits in blocks of ${size}`, flac, signal, bits);
  }
}
const varying = testSignal(
  16,
  BLOCK_SIZES.reduce((sum, size) => sum + size),
  1,
);
check('Blocks of varying size', encodeByHand(varying[0], 16, BLOCK_SIZES), varying, 16);
console.log(
  `All ${count} files give the samples that were encoded, and so does ffmpeg for ${count - unread.length}.`,
);
if (unread.length > 0) console.log(`It does not read the whole of these: ${unread.join('; ')}.`);

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readFlac } from '../../src/formats/sound/flac.ts';
import { asFloats, BLOCK_SIZES, DEPTHS, encodeByHand, SAMPLE_LENGTH, testSignal } from '../support/flac.ts';

async function read(bytes) {
  const warnings = [];
  const { channels } = await readFlac(new Uint8Array(bytes), (warning) => warnings.push(warning));
  return { channels, warnings };
}

test.each(DEPTHS)(
  '%i bits from the reference encoder give the very samples that it was given',
  async (bits) => {
    expect(await read(readFileSync(join(import.meta.dirname, `samples/flac/${bits}-bit.flac`)))).toEqual({
      channels: asFloats(testSignal(bits, SAMPLE_LENGTH), bits),
      warnings: [],
    });
  },
);

test('a frame may have any size, and leave its depth to the stream', async () => {
  const signal = testSignal(
    12,
    BLOCK_SIZES.reduce((sum, size) => sum + size),
    1,
  );
  const { channels, warnings } = await read(encodeByHand(signal[0], 12, BLOCK_SIZES));
  expect(Buffer.from(channels[0].buffer).equals(Buffer.from(asFloats(signal, 12)[0].buffer))).toBe(true);
  expect(warnings).toEqual([]);
});

test('a damaged frame is silent, and the others keep their time', async () => {
  const signal = testSignal(20, 400, 1);
  const flac = encodeByHand(signal[0], 20, [100, 50, 150, 100]);
  flac[flac.length >> 1] ^= 1;
  expect(await read(flac)).toEqual({
    channels: [asFloats(signal, 20)[0].fill(0, 150, 300)],
    warnings: [expect.stringContaining('damaged in places')],
  });
});

// Made these samples, with flac 1.4.2: `npx tsx test/formats/samples/flac/make.ts`.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DEPTHS, encodeWithFlac, SAMPLE_LENGTH, testSignal } from '../../../support/flac.ts';

const BLOCK_SIZES = [64, 16, 48, 64, 33, 192, 257];
const EFFORTS = [['-8', '-l', '15'], ['-2'], ['-5']];

for (const bits of DEPTHS) {
  const [blockSize, effort] = [BLOCK_SIZES[bits % BLOCK_SIZES.length], EFFORTS[bits % EFFORTS.length]];
  const flac = encodeWithFlac(testSignal(bits, SAMPLE_LENGTH), bits, blockSize, ...effort);
  writeFileSync(join(import.meta.dirname, `${bits}-bit.flac`), flac);
}

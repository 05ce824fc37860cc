import type { Sound } from '../../dsp/core/sound.ts';
import { viewOf } from '../../patch/inflate.ts';
import { chunksIn, lettersAt } from './chunks.ts';
import { CUT_OFF, damaged, ForeignCodec, type Warn } from './faults.ts';
import { readIma4 } from './ima.ts';
import { readPcm } from './pcm.ts';

const IS_FLOAT = 1;
const IS_LITTLE_ENDIAN = 2;
/** The size −1, of a chunk that runs to the end of the file. */
const OPEN_ENDED = 2 ** 64;
const EDIT_COUNT_BYTES = 4;

/** Reads Apple's Core Audio Format. */
export function readCaf(bytes: Uint8Array, warn: Warn): Sound {
  const sizeAt = (view: DataView, at: number): number => Number(view.getBigUint64(at));
  const chunks = chunksIn(bytes, { first: 8, headBytes: 12, padded: false, sizeAt });
  const [description, samples] = [chunks.get('desc')?.content, chunks.get('data')];
  if (!description || description.length < 32 || !samples) throw damaged('CAF');
  const view = viewOf(description);
  const layout = { sampleRate: view.getFloat64(0), channelCount: view.getUint32(24) };
  if (layout.channelCount === 0) throw damaged('CAF');
  if (samples.size !== OPEN_ENDED && samples.size > samples.content.length) warn(CUT_OFF);

  const data = samples.content.subarray(EDIT_COUNT_BYTES);
  const [type, flags] = [lettersAt(description, 8), view.getUint32(12)];
  if (type === 'ima4') return readIma4(data, layout);
  if (type === 'ulaw' || type === 'alaw')
    return readPcm(data, { ...layout, coding: type, width: 1, littleEndian: false });
  if (type !== 'lpcm') throw new ForeignCodec();
  return readPcm(data, {
    ...layout,
    coding: flags & IS_FLOAT ? 'float' : 'signed',
    width: view.getUint32(16) / layout.channelCount,
    littleEndian: Boolean(flags & IS_LITTLE_ENDIAN),
  });
}

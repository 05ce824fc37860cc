import type { Sound } from '../../dsp/core/sound.ts';
import { viewOf } from '../../patch/inflate.ts';
import { spells } from '../spells.ts';
import { chunksIn, isPlaceholder, lettersAt } from './chunks.ts';
import { CUT_OFF, damaged, ForeignCodec, type Warn } from './faults.ts';
import { readIma4 } from './ima.ts';
import { type PcmLayout, readPcm } from './pcm.ts';

/** By AIFC's compression type, in lower case. A plain AIFF file is `none`. */
const CODINGS = new Map<string, Pick<PcmLayout, 'coding'> & Partial<PcmLayout>>([
  ['none', { coding: 'signed' }],
  ['twos', { coding: 'signed' }],
  ['sowt', { coding: 'signed', littleEndian: true }],
  ['in24', { coding: 'signed', width: 3 }],
  ['in32', { coding: 'signed', width: 4 }],
  ['42ni', { coding: 'signed', width: 3, littleEndian: true }],
  ['23ni', { coding: 'signed', width: 4, littleEndian: true }],
  ['raw ', { coding: 'unsigned', width: 1 }],
  ['fl32', { coding: 'float', width: 4 }],
  ['fl64', { coding: 'float', width: 8 }],
  ['ulaw', { coding: 'ulaw', width: 1 }],
  ['alaw', { coding: 'alaw', width: 1 }],
]);

/** An 80-bit float: 15 bits of exponent, then a mantissa with its leading one. */
const extendedAt = (view: DataView, at: number): number =>
  Number(view.getBigUint64(at + 2)) * 2 ** (view.getUint16(at) - 16383 - 63);

/** Reads AIFF and AIFC. */
export function readAiff(bytes: Uint8Array, warn: Warn): Sound {
  const sizeAt = (view: DataView, at: number): number => view.getUint32(at);
  const chunks = chunksIn(bytes, { first: 12, headBytes: 8, padded: true, sizeAt });
  const [common, samples] = [chunks.get('COMM')?.content, chunks.get('SSND')];
  if (!common || common.length < 18 || !samples || samples.start + 8 > bytes.length) throw damaged('AIFF');
  const view = viewOf(common);
  const layout = { channelCount: view.getUint16(0), sampleRate: extendedAt(view, 8) };
  if (layout.channelCount === 0) throw damaged('AIFF');
  const type = spells(bytes, 'AIFC', 8) ? lettersAt(common, 18).toLowerCase() : 'none';
  const coding = CODINGS.get(type);
  if (!coding && type !== 'ima4') throw new ForeignCodec();

  const isStreamed = isPlaceholder(samples.size);
  if (!isStreamed && samples.size > samples.content.length) warn(CUT_OFF);
  const content = isStreamed ? bytes.subarray(samples.start) : samples.content;
  const data = content.subarray(8 + viewOf(bytes).getUint32(samples.start));
  if (!coding) return readIma4(data, layout);
  const pcm = { ...layout, width: Math.ceil(view.getUint16(6) / 8), littleEndian: false, ...coding };
  const declared = view.getUint32(2) * pcm.width * pcm.channelCount;
  return readPcm(data.subarray(0, declared || undefined), pcm);
}

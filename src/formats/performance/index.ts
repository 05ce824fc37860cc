// The mark, a byte of version, the hop in seconds as a little-endian double, and then the packed frames.
import { FRAME_BYTES, type Performance } from '../../dsp/timbre/performance.ts';
import { viewOf } from '../../patch/inflate.ts';
import { UserError } from '../../patch/user-error.ts';
import type { AssetFormat } from '../asset-format.ts';
import { CUT_OFF } from '../sound/faults.ts';
import { spells } from '../spells.ts';

const MARK = 'TBPF';
const VERSION = 1;
const HOP_AT = MARK.length + 1;
export const PERFORMANCE_HEADER_BYTES = HOP_AT + 8;

export const performanceFormat: AssetFormat<Performance> = {
  kind: 'performance',
  extension: '.performance',
  recognises: (bytes) => spells(bytes, MARK),
  read(bytes, warn) {
    if (bytes[MARK.length] > VERSION) {
      throw new UserError('This performance is from a newer Timbrel. Update Timbrel to open it.');
    }
    const count = Math.floor((bytes.length - PERFORMANCE_HEADER_BYTES) / FRAME_BYTES);
    if (count < 1) throw new UserError('This performance is cut off before its first frame.');
    const hop = viewOf(bytes).getFloat64(HOP_AT, true);
    if (!(hop >= 0.001 && hop <= 1))
      throw new UserError('This performance is damaged: its frame rate is impossible.');
    const end = PERFORMANCE_HEADER_BYTES + count * FRAME_BYTES;
    if (end < bytes.length) warn(CUT_OFF);
    return {
      kind: 'performance',
      hop,
      frames: new Uint8Array(bytes.subarray(PERFORMANCE_HEADER_BYTES, end)),
    };
  },
  write({ hop, frames }) {
    const bytes = new Uint8Array(PERFORMANCE_HEADER_BYTES + frames.length);
    bytes.set([...[...MARK].map((letter) => letter.charCodeAt(0)), VERSION]);
    viewOf(bytes).setFloat64(HOP_AT, hop, true);
    bytes.set(frames, PERFORMANCE_HEADER_BYTES);
    return bytes;
  },
};

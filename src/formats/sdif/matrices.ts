// The container: big-endian frames of matrices, each padded to 8 bytes (SDIF format version 3).
import type { Seconds } from '../../dsp/core/units.ts';
import { viewOf } from '../../patch/inflate.ts';
import { UserError } from '../../patch/user-error.ts';

export const FILE_HEADER = 16;
export const FRAME_HEADER = 24;
export const MATRIX_HEADER = 16;
export const FLOAT32 = 0x004;
const FLOAT64 = 0x008;
const [INT32, UINT32] = [0x104, 0x204];
const GETTERS: Readonly<Record<number, 'getFloat32' | 'getFloat64' | 'getInt32' | 'getUint32'>> = {
  [FLOAT32]: 'getFloat32',
  [FLOAT64]: 'getFloat64',
  [INT32]: 'getInt32',
  [UINT32]: 'getUint32',
};
/** Codes from before a code's low byte gave its size. */
const OLD_CODES: Readonly<Record<number, number>> = { 1: FLOAT32, 2: FLOAT64, 32: FLOAT32, 64: FLOAT64 };

export const padded = (size: number): number => 8 * Math.ceil(size / 8);

export interface Matrix {
  readonly type: string;
  readonly rows: number;
  readonly columns: number;
  /** Undefined unless it holds floats or 32-bit integers. */
  readonly at?: (row: number, column: number) => number;
}

export interface SdifFrame {
  readonly type: string;
  readonly time: Seconds;
  readonly stream: number;
  readonly matrices: readonly Matrix[];
}

const typeAt = (view: DataView, offset: number): string =>
  String.fromCharCode(...new Uint8Array(view.buffer, view.byteOffset + offset, 4));

const isType = (type: string): boolean => /^[\x20-\x7e]{4}$/.test(type);

/** A frame's matrices and where they end, or undefined if they run past the end of the file. */
function matricesAt(view: DataView, frame: number): { matrices: Matrix[]; end: number } | undefined {
  const matrices: Matrix[] = [];
  let end = frame + FRAME_HEADER;
  for (let left = view.getUint32(frame + 20); left > 0; left--) {
    const data = end + MATRIX_HEADER;
    if (data > view.byteLength) return undefined;
    const type = typeAt(view, end);
    const code = OLD_CODES[view.getUint32(end + 4)] ?? view.getUint32(end + 4);
    const rows = view.getUint32(end + 8);
    const columns = view.getUint32(end + 12);
    const width = code & 0xff;
    if (!isType(type) || data + rows * columns * width > view.byteLength) return undefined;
    const at = (row: number, column: number): number =>
      view[GETTERS[code]](data + (row * columns + column) * width);
    matrices.push({ type, rows, columns, at: GETTERS[code] && at });
    end = data + padded(rows * columns * width);
  }
  return { matrices, end };
}

/** The frames of the wanted types. A file that breaks off gives those before the break, and a warning. */
export function* framesOf(
  bytes: Uint8Array,
  wanted: readonly string[],
  warn: (warning: string) => void,
): Generator<SdifFrame> {
  if (bytes.length < FILE_HEADER) throw new UserError('It ends inside its header. Export it again.');
  const view = viewOf(bytes);
  // Some writers leave the header's size at −1.
  let offset = Math.max(FILE_HEADER, 8 + view.getInt32(4));
  while (offset + FRAME_HEADER <= bytes.length) {
    const type = typeAt(view, offset);
    if (!isType(type)) break;
    const stated = offset + 8 + view.getInt32(offset + 4);
    const content = matricesAt(view, offset);
    if (wanted.includes(type)) {
      if (!content) break;
      const { matrices } = content;
      yield { type, time: view.getFloat64(offset + 8), stream: view.getUint32(offset + 16), matrices };
    }
    // Loris states the size that 32-bit numbers would have, and then writes 64-bit ones.
    const end = Math.max(stated, content?.end ?? 0);
    if (end < offset + FRAME_HEADER || end > bytes.length + 7) break;
    offset = end;
  }
  if (offset < bytes.length)
    warn(`It is cut short or damaged at byte ${offset}; what comes before was read.`);
}

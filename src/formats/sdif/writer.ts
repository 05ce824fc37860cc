import { type Hertz, type Seconds, TAU } from '../../dsp/core/units.ts';
import type { Partials } from '../../dsp/frames/partials.ts';
import type { Tracks } from '../../dsp/tracks/tracks.ts';
import { joinBytes } from '../../patch/inflate.ts';
import { FILE_HEADER, FLOAT32, FRAME_HEADER, MATRIX_HEADER, padded } from './matrices.ts';

const FORMAT_VERSION = 3;
const TYPES_VERSION = 1;
/** A stream holds frames of one type only. */
const STREAMS = { '1TRC': 0, '1FQ0': 1 } as const;

type Spectrum = Readonly<Pick<Partials, 'pitch' | 'count' | 'frequencies' | 'amplitudes'>>;

export interface Moment {
  readonly time: Seconds;
  readonly partials: Spectrum;
  readonly pitch?: Hertz;
  readonly confidence?: number;
}

/** A frame or the file's header: its type, and the size of all that follows the size. */
function chunk(type: string, size: number): [Uint8Array, DataView] {
  const bytes = new Uint8Array(size);
  const view = new DataView(bytes.buffer);
  bytes.set([...type].map((letter) => letter.charCodeAt(0)));
  view.setUint32(4, size - 8);
  return [bytes, view];
}

function frameOf(type: keyof typeof STREAMS, time: Seconds, columns: number, values: number[]): Uint8Array {
  const data = FRAME_HEADER + MATRIX_HEADER;
  const [bytes, view] = chunk(type, data + padded(4 * values.length));
  view.setFloat64(8, time);
  view.setUint32(16, STREAMS[type]);
  view.setUint32(20, 1);
  bytes.copyWithin(FRAME_HEADER, 0, 4);
  view.setUint32(FRAME_HEADER + 4, FLOAT32);
  view.setUint32(FRAME_HEADER + 8, values.length / columns);
  view.setUint32(FRAME_HEADER + 12, columns);
  for (const [i, value] of values.entries()) view.setFloat32(data + 4 * i, value);
  return bytes;
}

const sounds = ({ count, frequencies, amplitudes }: Spectrum, k: number): boolean =>
  k < count && amplitudes[k] > 0 && frequencies[k] > 0;

/** Turns moments, in order, into frames. */
class FrameWriter {
  private time: Seconds = 0;
  private readonly sounding = new Map<number, { frequency: Hertz; phase: number }>();

  /**
   * A 1TRC frame and a 1FQ0 frame. Partial k is track k + 1. With no pitch, both numbers of 1FQ0 are 0. `next` is what
   * the following frame will hold.
   */
  write({ time, partials, pitch = partials.pitch, confidence = 1 }: Moment, next = partials): Uint8Array {
    return joinBytes([
      frameOf('1TRC', time, 4, this.rows(time, partials, next)),
      frameOf('1FQ0', time, 2, [pitch, pitch > 0 ? confidence : 0]),
    ]);
  }

  /** Phases are the integral of frequency, so that a synthesiser that obeys them plays what Timbrel does. */
  private rows(time: Seconds, now: Spectrum, next: Spectrum): number[] {
    const rows: number[] = [];
    const reach = Math.max(now.count, next.count, ...[...this.sounding.keys()].map((k) => k + 1));
    for (let k = 0; k < reach; k++) {
      const [before, lives, willLive] = [this.sounding.get(k), sounds(now, k), sounds(next, k)];
      if (!before && !lives && !willLive) continue;
      // Each life has a silent row at either end. A reader that joins rows by index would otherwise glide across a rest.
      const frequency = lives ? now.frequencies[k] : (before?.frequency ?? next.frequencies[k]);
      const turns = before ? ((before.frequency + frequency) / 2) * (time - this.time) : 0;
      const phase = ((before?.phase ?? 0) + TAU * turns) % TAU;
      rows.push(k + 1, frequency, lives ? now.amplitudes[k] : 0, phase);
      if (lives || willLive) this.sounding.set(k, { frequency, phase });
      else this.sounding.delete(k);
    }
    this.time = time;
    return rows;
  }
}

/** A whole file, piece by piece. The moments may all use the same arrays. */
export function* sdifPieces(moments: Iterable<Moment>): Generator<Uint8Array> {
  const [header, view] = chunk('SDIF', FILE_HEADER);
  view.setUint32(8, FORMAT_VERSION);
  view.setUint32(12, TYPES_VERSION);
  yield header;
  const writer = new FrameWriter();
  let waiting: Moment | undefined;
  for (const moment of moments) {
    if (waiting) yield writer.write(waiting, moment.partials);
    const { frequencies, amplitudes } = moment.partials;
    const partials = { ...moment.partials, frequencies: frequencies.slice(), amplitudes: amplitudes.slice() };
    waiting = { ...moment, partials };
  }
  if (waiting) yield writer.write(waiting);
}

function* momentsOf({ hop, pitches, frequencies, amplitudes }: Tracks): Generator<Moment> {
  const count = amplitudes.length;
  for (const [frame, pitch] of pitches.entries()) {
    const now = (tracks: readonly Float32Array[]): Float32Array =>
      new Float32Array(tracks.map((track) => track[frame]));
    const partials = { pitch, count, frequencies: now(frequencies), amplitudes: now(amplitudes) };
    yield { time: frame * hop, partials };
  }
}

export const writeSdif = (tracks: Tracks): Uint8Array => joinBytes([...sdifPieces(momentsOf(tracks))]);

import { memoize } from '../core/memo.ts';
import { type Hertz, nextPowerOfTwo } from '../core/units.ts';

/**
 * What a partial's index means.
 * - `harmonic`: index k is harmonic k + 1 of one note. It may be stretched away from that multiple of the pitch.
 * - `bands`: index k is Bark band k + 1, as one partial at its centre with all of its power.
 * - `voices`: each of several notes has a run of indices.
 * - `free`: nothing. The partials come in any order, which may change.
 */
export type Layout = 'harmonic' | 'bands' | 'voices' | 'free';

/** Sinusoids at one moment. The arrays may be longer than `count`, and hold stale values past it. */
export interface Partials {
  layout: Layout;
  /**
   * The fundamental that all the partials belong to. It is 0 for an unpitched frame: a chord or bands, which
   * still sound, or a `harmonic` frame between notes, whose partials are all at 0 Hz if it has any.
   */
  pitch: Hertz;
  count: number;
  /** 0 Hz or less marks an empty place, whatever its amplitude. */
  frequencies: Float32Array;
  /** Linear peak amplitudes. A partial at 0 is silent for now, and starts again with no glide. */
  amplitudes: Float32Array;
  /**
   * A partial keeps its id from birth to death, wherever it lies in the frame, and no two in a frame share one.
   * In `harmonic` and `bands` frames it is the index.
   */
  ids: Int32Array;
}

/** 0, 1, 2 and so on. They are kept, since a copy is many times faster than counting. */
const indices = memoize((length: number): Int32Array => new Int32Array(length).map((_, k) => k));

/** The arrays share one buffer, since making a buffer is most of the cost of a voice's first note. */
function allocate(partials: Partials, length: number): void {
  const buffer = new ArrayBuffer(12 * length);
  partials.frequencies = new Float32Array(buffer, 0, length);
  partials.amplitudes = new Float32Array(buffer, 4 * length, length);
  partials.ids = new Int32Array(buffer, 8 * length, length);
}

class PartialsFrame implements Partials {
  pitch = 0;
  count = 0;
  frequencies!: Float32Array;
  amplitudes!: Float32Array;
  ids!: Int32Array;

  constructor(public layout: Layout) {
    allocate(this, 64);
    this.ids.set(indices(64));
  }
}

export const noPartials = (layout: Layout = 'free'): Partials => new PartialsFrame(layout);

function resize(partials: Partials, count: number, layout: Layout): void {
  if (count > partials.frequencies.length || count > partials.ids.length)
    allocate(partials, nextPowerOfTwo(count));
  partials.count = count;
  partials.layout = layout;
}

/**
 * Starts a frame, before its pitch and arrays are filled in. Each partial's id becomes its index. It allocates only
 * for more partials than ever before.
 */
export function setPartialCount(partials: Partials, count: number, layout: Layout = 'free'): void {
  resize(partials, count, layout);
  partials.ids.set(indices(partials.ids.length));
}

export function copyPartials(from: Readonly<Partials>, to: Partials): void {
  resize(to, from.count, from.layout);
  to.pitch = from.pitch;
  if (from.frequencies.length <= to.frequencies.length && from.ids.length <= to.ids.length) {
    to.frequencies.set(from.frequencies);
    to.amplitudes.set(from.amplitudes);
    to.ids.set(from.ids);
    return;
  }
  for (let k = 0; k < from.count; k++) {
    to.frequencies[k] = from.frequencies[k];
    to.amplitudes[k] = from.amplitudes[k];
    to.ids[k] = from.ids[k];
  }
}

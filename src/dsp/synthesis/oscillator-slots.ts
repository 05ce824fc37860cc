import { IdIndex } from '../frames/partial-index.ts';
import { noPartials, type Partials } from '../frames/partials.ts';
import type { OscillatorKernel } from './oscillator-kernel.ts';

/** Keeps each partial on one oscillator from birth to death, and gives a new partial only one that is silent. */
export class OscillatorSlots {
  /** Index i is oscillator i, with the id that it last played. */
  private readonly slots = noPartials();
  private readonly index = new IdIndex();
  private isPlaced = new Uint8Array(0);

  /** Gives the partials in the oscillators' order. Those from `sounding` on are silent. */
  assign(partials: Readonly<Partials>, sounding: number, kernel: OscillatorKernel): Readonly<Partials> {
    const { slots } = this;
    const { count, ids } = partials;
    const used = Math.min(slots.count, sounding);
    if (used + count > slots.ids.length) this.grow(2 * (used + count));
    const known = slots.ids;
    const both = Math.min(used, count);
    let same = 0;
    while (same < both && ids[same] === known[same]) same++;
    if (same < both) return this.rearrange(partials, used, kernel);
    for (let k = used; k < count; k++) known[k] = ids[k];
    slots.count = Math.max(used, count);
    return partials;
  }

  private rearrange(partials: Readonly<Partials>, used: number, kernel: OscillatorKernel): Partials {
    const { slots, index } = this;
    if (this.isPlaced.length < partials.count) this.isPlaced = new Uint8Array(slots.ids.length);
    const isPlaced = this.isPlaced.fill(0);
    index.build(partials);
    for (let slot = 0; slot < used; slot++) {
      const k = index.claim(slots.ids[slot]);
      slots.frequencies[slot] = k < 0 ? 0 : partials.frequencies[k];
      slots.amplitudes[slot] = k < 0 ? 0 : partials.amplitudes[k];
      if (k >= 0) isPlaced[k] = 1;
    }
    let slot = 0;
    for (let k = 0; k < partials.count; k++) {
      if (isPlaced[k] || !(partials.frequencies[k] > 0)) continue;
      while (slot < used && (slots.frequencies[slot] > 0 || !kernel.release(slot))) slot++;
      slots.ids[slot] = partials.ids[k];
      slots.frequencies[slot] = partials.frequencies[k];
      slots.amplitudes[slot++] = partials.amplitudes[k];
    }
    slots.count = Math.max(used, slot);
    return slots;
  }

  private grow(length: number): void {
    const { slots } = this;
    const { ids } = slots;
    slots.frequencies = new Float32Array(length);
    slots.amplitudes = new Float32Array(length);
    slots.ids = new Int32Array(length);
    slots.ids.set(ids);
  }
}

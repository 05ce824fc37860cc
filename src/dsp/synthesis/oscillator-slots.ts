import { IdIndex } from '../frames/partial-index.ts';
import { noPartials, type Partials } from '../frames/partials.ts';
import type { OscillatorKernel } from './oscillator-kernel.ts';

function startAlike(a: Int32Array, b: Int32Array, count: number): boolean {
  let differences = 0;
  let k = 0;
  // Four at a time, since this runs for every partial of every frame.
  for (; k + 4 <= count; k += 4)
    differences |= (a[k] ^ b[k]) | (a[k + 1] ^ b[k + 1]) | (a[k + 2] ^ b[k + 2]) | (a[k + 3] ^ b[k + 3]);
  for (; k < count; k++) differences |= a[k] ^ b[k];
  return differences === 0;
}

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
    if (!startAlike(ids, slots.ids, Math.min(used, count))) return this.rearrange(partials, used, kernel);
    for (let k = used; k < count; k++) slots.ids[k] = ids[k];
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

import { unboxed } from '../core/unboxed.ts';
import { lerp, type Seconds } from '../core/units.ts';
import { copyFeatures, type Features, silentFeatures } from '../frames/features.ts';
import type { Moment } from './inputs.ts';

const CAPACITY = 256;
/** After this long with no frame in order, the sender is taken to have started again. */
const RESTART: Seconds = 0.15;
/** How much slower than ours the sender's clock may run. */
const DRIFT = 0.005;
/** Two pitches further apart than this ratio are two notes, with no glide between them. */
const WIDEST_GLIDE = 1.12;

/** Puts frames that come in bursts back on the sender's time, so that a vibrato stays smooth. */
export class JitterBuffer {
  /** That of the frame that the last reading stood on. */
  age: Seconds = 0;
  private readonly slots = Array.from({ length: CAPACITY }, () =>
    unboxed({ due: 0, features: silentFeatures() }),
  );
  private readonly playing = unboxed({ due: Number.NEGATIVE_INFINITY, features: silentFeatures() });
  private written = 0;
  private taken = 0;
  /** Our clock less the sender's, on the quickest trip of late. */
  private offset: Seconds = 0;
  private lastSent: Seconds = 0;
  private lastCame: Seconds = Number.NEGATIVE_INFINITY;

  /** `sent` is by the sender's clock, and `now` by ours. A frame that was overtaken is dropped. */
  add(features: Readonly<Features>, sent: Seconds, now: Seconds): void {
    const pause = now - this.lastCame;
    if (pause <= RESTART && sent < this.lastSent) return;
    this.offset = pause > RESTART ? now - sent : Math.min(this.offset + DRIFT * pause, now - sent);
    this.lastSent = sent;
    this.lastCame = now;
    if (this.written - this.taken === CAPACITY) this.taken++;
    const slot = this.slots[this.written++ % CAPACITY];
    slot.due = sent + this.offset;
    copyFeatures(features, slot.features);
  }

  /** Fills in the features at a time by our clock. */
  read({ time }: Moment, out: Features): void {
    const { slots, playing } = this;
    let onset = false;
    for (; this.taken < this.written && slots[this.taken % CAPACITY].due <= time; this.taken++) {
      const slot = slots[this.taken % CAPACITY];
      onset ||= slot.features.onset;
      playing.due = slot.due;
      copyFeatures(slot.features, playing.features);
    }
    copyFeatures(playing.features, out);
    out.onset = onset;
    const age = Math.max(0, time - playing.due);
    const next = slots[this.taken % CAPACITY];
    if (this.taken < this.written && age > 0 && next.due - playing.due <= RESTART)
      glide(out, next.features, age / (next.due - playing.due));
    this.age = age;
  }
}

function glide(from: Features, to: Readonly<Features>, share: number): void {
  if (to.pitch > from.pitch * WIDEST_GLIDE || from.pitch > to.pitch * WIDEST_GLIDE) return;
  from.pitch = lerp(from.pitch, to.pitch, share);
  from.loudness = lerp(from.loudness, to.loudness, share);
  from.brightness = lerp(from.brightness, to.brightness, share);
  from.noisiness = lerp(from.noisiness, to.noisiness, share);
  from.gain = lerp(from.gain, to.gain, share);
}

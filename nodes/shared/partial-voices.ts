import type { Samples } from '../../src/dsp/core/units.ts';
import { type Layout, noPartials, type Partials, setPartialCount } from '../../src/dsp/frames/partials.ts';
import type { Playhead } from '../../src/dsp/tracks/playhead.ts';
import { BLOCK, PARTIALS, type Plot, type StreamOut } from '../../src/engine/authoring.ts';
import type { Performer } from './performer.ts';

/** Writes one voice's partials from `first` on, and sets the frame's pitch. */
export type VoiceWriter = (head: Playhead, frame: Partials, first: number) => void;

/** Sends a performer's voices as frames. Each voice has its own run of `size` partials, so that none glides into another. */
export class PartialVoices {
  private latest: Readonly<Partials> = noPartials();

  /** `layout` is that of one voice. */
  constructor(
    private readonly performer: Performer,
    private readonly outlet: StreamOut<Partials>,
    private readonly params: { readonly voices: number },
    private readonly size: number,
    private readonly layout: Layout,
    private readonly write: VoiceWriter,
  ) {}

  process(now: Samples): void {
    const { performer, size } = this;
    const { heads, span } = performer;
    for (let offset = performer.next(); offset < BLOCK; offset = performer.next()) {
      if (!this.outlet.connected) continue;
      let used = heads.length;
      while (used > 0 && !heads[used - 1].sounds) used--;
      const frame = this.outlet.push(now + offset, span);
      setPartialCount(frame, used * size, used > 1 || this.params.voices > 1 ? 'voices' : this.layout);
      let sounding = 0;
      for (let v = 0; v < used; v++) {
        if (heads[v].sounds) {
          this.write(heads[v], frame, v * size);
          sounding++;
        } else {
          frame.frequencies.fill(0, v * size, (v + 1) * size);
          frame.amplitudes.fill(0, v * size, (v + 1) * size);
        }
      }
      if (sounding !== 1) frame.pitch = 0;
      this.latest = frame;
    }
  }

  plot(): Plot {
    return PARTIALS.show(this.latest);
  }
}

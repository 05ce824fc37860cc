// Runs on the audio thread.
import type { Seconds } from '../../dsp/core/units.ts';
import { BLOCK } from '../../engine/nodes/node.ts';
import type { Engine } from '../../engine/runtime/engine.ts';

const FADE: Seconds = 0.02;

interface Fader {
  readonly engine: Engine;
  gain: number;
}

/** Plays one engine, and crossfades to another when a patch is opened. The gains never add up to more than 1. */
export class Handover {
  private current: Fader;
  private leaving: Fader[] = [];

  constructor(engine: Engine) {
    this.current = { engine, gain: 1 };
  }

  get engine(): Engine {
    return this.current.engine;
  }

  to(engine: Engine): void {
    this.leaving.push(this.current);
    this.current = { engine, gain: 0 };
  }

  process(microphone: readonly Float32Array[], output: readonly Float32Array[]): void {
    const { current } = this;
    if (current.gain === 1) {
      current.engine.process(microphone);
      output[0].set(current.engine.output[0]);
      output[1].set(current.engine.output[1]);
      return;
    }
    for (const channel of output) channel.fill(0);
    addFading(current, 1, microphone, output);
    for (const fader of this.leaving) addFading(fader, -1, microphone, output);
    this.leaving = current.gain === 1 ? [] : this.leaving.filter(({ gain }) => gain > 0);
  }
}

function addFading(
  fader: Fader,
  direction: 1 | -1,
  microphone: readonly Float32Array[],
  output: readonly Float32Array[],
): void {
  const { engine } = fader;
  const step = direction / (FADE * engine.sampleRate);
  engine.process(microphone);
  for (let i = 0; i < BLOCK; i++) {
    fader.gain = Math.max(0, Math.min(1, fader.gain + step));
    output[0][i] += fader.gain * engine.output[0][i];
    output[1][i] += fader.gain * engine.output[1][i];
  }
}

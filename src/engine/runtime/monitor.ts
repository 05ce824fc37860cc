import type { Hertz, Samples } from '../../dsp/core/units.ts';
import { BLOCK } from '../nodes/node.ts';
import type { Plot } from '../nodes/plot.ts';
import { Fade } from './link.ts';
import { NumberBuffer, type Outflow, SignalBuffer } from './outflow.ts';

const TRACE_BLOCKS = 8;

function sumAt(signals: readonly SignalBuffer[], i: number): number {
  let sum = 0;
  for (let s = 0; s < signals.length; s++) sum += signals[s].samples[i];
  return sum;
}

const signalsAmong = (outflows: readonly Outflow[]): SignalBuffer[] =>
  outflows.filter((outflow) => outflow instanceof SignalBuffer);

/** Looks at one outlet, and lets one signal be heard alone. Either may be a sum, as a subpatch's outlet is. */
export class Monitor {
  private probed: readonly Outflow[] = [];
  private traced: readonly SignalBuffer[] = [];
  private readonly trace = new Float32Array(TRACE_BLOCKS * BLOCK);
  private soloed: readonly SignalBuffer[] = [];
  private nextSolo = this.soloed;
  private readonly fade: Fade;

  constructor(
    private readonly sampleRate: Hertz,
    fadeLength: Samples,
  ) {
    this.fade = new Fade(fadeLength, false);
  }

  probe(outflows: readonly Outflow[]): void {
    this.probed = outflows;
    this.traced = signalsAmong(outflows);
  }

  solo(outflows: readonly Outflow[]): void {
    const signals = signalsAmong(outflows);
    const { nextSolo } = this;
    if (signals.length !== nextSolo.length || signals.some((signal, i) => signal !== nextSolo[i]))
      this.nextSolo = signals;
    // The solo that is on its way out must be computed until it has faded.
    for (const signal of this.soloed) signal.connected = true;
  }

  process(left: Float32Array, right: Float32Array): void {
    const { trace, traced } = this;
    if (traced.length > 0) {
      trace.copyWithin(0, BLOCK);
      for (let i = 0; i < BLOCK; i++) trace[trace.length - BLOCK + i] = sumAt(traced, i);
    }
    // One solo fades out before the next fades in.
    if (this.fade.isShut) this.soloed = this.nextSolo;
    if (this.soloed.length === 0) return;
    this.fade.turn(this.soloed === this.nextSolo);
    for (let i = 0; i < BLOCK; i++) {
      const share = this.fade.next();
      const sample = sumAt(this.soloed, i);
      left[i] += (sample - left[i]) * share;
      right[i] += (sample - right[i]) * share;
    }
  }

  /** What the probed outlet carries. */
  view(): Plot | undefined {
    const { probed, trace } = this;
    const [first] = probed;
    if (first instanceof NumberBuffer) {
      const sum = probed.reduce((total, number) => total + (number as NumberBuffer).value, 0);
      return { layers: [], caption: String(Number(sum.toPrecision(5))) };
    }
    if (!(first instanceof SignalBuffer)) return first?.latest && first.type.show(first.latest);
    return {
      x: { label: 'Time', unit: 'ms', range: [0, (1000 * trace.length) / this.sampleRate] },
      y: { label: 'Amplitude', unit: '' },
      layers: [{ mark: 'line', name: 'Signal', y: trace }],
    };
  }
}

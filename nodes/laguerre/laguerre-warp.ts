import { unboxed } from '../../src/dsp/core/unboxed.ts';
import { clamp, gainToDb, TAU } from '../../src/dsp/core/units.ts';
import { LiveWarp } from '../../src/dsp/laguerre/live-warp.ts';
import { LARGEST_B, warpFrequency } from '../../src/dsp/laguerre/map.ts';
import { MOST_BINS } from '../../src/dsp/laguerre/regions.ts';
import {
  BLOCK,
  choice,
  defineNode,
  extra,
  number,
  signal,
  spectrumDisplay,
  value,
} from '../../src/engine/authoring.ts';
import { Attention } from '../shared/attention.ts';
import { describeB, MAP, MapPlot } from './map-plot.ts';

const FREQUENCY = { unit: 'Hz', min: 20, max: 20000, log: true };
/** Nyquist cannot move, so a frequency that is asked to is taken as just below it. */
const HIGHEST_ANGLE = 0.99 * Math.PI;
/** The glide ends this near its goal, so that b = 0 is reached. */
const ARRIVED = 1e-7;
const SMALLEST_SIZE = 256;
const SHOWN_PARTIALS = 40;
const SHOWN_RANGE = 60;

export default defineNode({
  name: 'laguerre-warp',
  summary: 'Moves every partial along a warping map as the sound plays, so that harmonics go out of tune.',
  details:
    'A partial at ω lands on θ(ω), the map of Evangelista and Cavaliere 1998, eq. 4. Positive b raises the partials and crowds them together; negative b lowers them and spreads them, as stiffness does in a string. The same b bends less at a higher sample rate.\n\nThis is not the exact transform, which is `laguerre-transform`. That one needs the whole recording, changes its length, keeps its energy and can be undone. This one works live and keeps the timing and the amplitude of each partial, but it is one window late, blurs attacks a little, and cannot be undone exactly.',
  inlets: { in: signal('Any sound.') },
  needs: ['in'],
  outlets: {
    out: signal('The warped sound.'),
    current: extra(value('The b in use, however it is set.')),
  },
  params: {
    b: number({
      min: -LARGEST_B,
      max: LARGEST_B,
      default: 0,
      about: 'The warp. Low partials move by the ratio (1 + b)/(1 − b).',
    }),
    setBy: choice({
      options: ['b', 'cents', 'pair'],
      default: 'b',
      live: true,
      about: 'What sets the warp: `b`, a shift of `cents` at `from`, or the pair `from` and `to`.',
    }),
    cents: number({ unit: 'cents', min: -2400, max: 2400, default: 0, about: 'How far `from` moves.' }),
    from: number({ ...FREQUENCY, default: 440, about: 'The frequency whose move is given.' }),
    to: number({ ...FREQUENCY, default: 440, about: 'Where `from` lands.' }),
    glide: number({
      unit: 's',
      min: 0,
      max: 5,
      default: 0.2,
      stepped: true,
      about: 'The time constant of a change. A sudden large one makes the level dip.',
    }),
    size: choice({
      options: ['1024', '2048', '4096', '8192'],
      default: '2048',
      about:
        'The window and the delay, in samples at 44.1 or 48 kHz. 2048 suits pitches from 200 Hz, and each doubling an octave lower.',
    }),
  },
  displays: { map: MAP, partials: spectrumDisplay('Where the partials land') },
  heavy: true,
  create({ inlets, outlets, params, sampleRate, clock, random }) {
    const octavesUp = Math.round(Math.log2(sampleRate / 48000));
    const size = clamp(Number(params.size) * 2 ** octavesUp, SMALLEST_SIZE, MOST_BINS - 1);
    const warp = new LiveWarp(size, random.next());
    /** The glide runs in atanh b, which is even in pitch. */
    const state = unboxed({ started: false, depth: 0 });
    const attention = new Attention({ clock, sampleRate });
    let map: MapPlot | undefined;

    function glide(): void {
      const { setBy, from } = params;
      const to = setBy === 'pair' ? params.to : from * 2 ** (params.cents / 1200);
      const before = Math.tan(Math.min(HIGHEST_ANGLE, (TAU * from) / sampleRate) / 2);
      const after = Math.tan(Math.min(HIGHEST_ANGLE, (TAU * to) / sampleRate) / 2);
      // The map scales the tangent of half an angle by (1 + b)/(1 − b).
      const wanted = setBy === 'b' ? params.b : (after - before) / (after + before);
      const goal = Math.atanh(Math.max(-LARGEST_B, Math.min(wanted, LARGEST_B)));
      const left = state.started ? (state.depth - goal) * Math.exp(-BLOCK / (params.glide * sampleRate)) : 0;
      state.started = true;
      state.depth = Math.abs(left) < ARRIVED ? goal : goal + left;
      warp.b = Math.tanh(state.depth);
    }

    return {
      process() {
        glide();
        outlets.current.value = warp.b;
        warp.work = outlets.out.connected ? 'sound' : attention.isPaid ? 'peaks' : 'none';
        warp.process(inlets.in.samples, outlets.out.samples);
      },
      view(display) {
        attention.renew();
        const strongest = warp.peaks.strongest(SHOWN_PARTIALS, SHOWN_RANGE);
        const x = strongest.map(({ angle }) => (angle * sampleRate) / TAU);
        map ??= new MapPlot(sampleRate);
        if (display === 'map') return map.plot(warp.b, x);
        const y = strongest.map(({ amplitude }) => gainToDb(amplitude));
        const landed = x.map((frequency) => warpFrequency(frequency, warp.b, sampleRate));
        return {
          caption: describeB(warp.b),
          layers: [
            { mark: 'stems', name: 'Before', role: 'reference', x, y },
            { mark: 'stems', name: 'After', x: landed, y },
          ],
        };
      },
      latency: (outlet) => (outlet === 'current' ? 0 : size),
    };
  },
});

// Nodes whose timing is exact, to build graphs from.
import {
  BLOCK,
  displayOnly,
  features,
  number,
  signal,
  text,
  triggers,
  value,
} from '../../src/engine/authoring.ts';
import { libraryWith } from '../support/patches.ts';
import { LEVEL } from './rig.ts';

/** Small enough that many add up to less than full scale. */
export const HEIGHT = 2 ** -20;

const through = (name, inlet, outlet, process) => ({
  name,
  inlets: { in: inlet },
  outlets: { out: outlet },
  create: ({ inlets, outlets, clock }) => ({ process: () => process(inlets.in, outlets.out, clock.now) }),
});

const encoder = (name, port, write) =>
  through(name, signal(''), port, ({ samples }, out, now) =>
    samples.forEach((sample, i) => void (sample && write(out.push(now + i), sample))),
  );

const decoder = (name, port, read) =>
  through(name, port, signal(''), (items, { samples }, now) => {
    samples.fill(0);
    for (let i = 0; i < items.count; i++) samples[items.at(i).time - now] += read(items.at(i));
  });

const impulse = (name, more) => ({
  name,
  outlets: { out: signal('') },
  params: { at: number({ min: 0, max: 1e6, default: 0, integer: true, about: '' }) },
  create: ({ outlets, params, clock }) => ({
    process() {
      outlets.out.samples.fill(0)[params.at - clock.now] = HEIGHT;
    },
    duration: () => 0.1,
  }),
  ...more,
});

/** A pure delay, which owns up to it. `now` gives its input at once. A new `by` is a fresh copy. */
const LATE = {
  name: 'late',
  inlets: { in: signal(''), shown: displayOnly(signal('')) },
  outlets: { out: signal(''), now: signal('') },
  params: { by: text({ default: '0', about: '' }) },
  create({ inlets, outlets, params }) {
    const by = Number(params.by);
    const queue = new Float32Array(by + BLOCK);
    return {
      process() {
        queue.copyWithin(0, BLOCK).set(inlets.in.samples, by);
        outlets.out.samples.set(queue.subarray(0, BLOCK));
        outlets.now.samples.set(inlets.in.samples);
      },
      latency: (outlet) => (outlet === 'out' ? by : 0),
    };
  },
};

export const timingNodes = (...more) =>
  libraryWith(
    LEVEL,
    LATE,
    impulse('recorded'),
    impulse('sung', { device: 'microphone' }),
    impulse('played', { device: 'midi' }),
    encoder('to-events', triggers(''), () => {}),
    decoder('from-events', triggers(''), () => HEIGHT),
    encoder('to-frames', features(''), (frame, sample) => Object.assign(frame, { pitch: sample })),
    decoder('from-frames', features(''), ({ pitch }) => pitch),
    through('to-numbers', signal(''), value(''), ({ samples }, out) =>
      Object.assign(out, { value: samples[0] }),
    ),
    through('from-numbers', value(''), signal(''), (inlet, { samples }) =>
      samples.fill(0).fill(inlet.value, 0, 1),
    ),
    ...more,
  );

export const late = (by) => ['late', { by: String(by) }];

/** Where the samples are not 0. */
export const placesIn = (samples) => [...samples.keys()].filter((i) => samples[i] !== 0);

import { BLOCK, defineNode, number, partials, setPartialCount } from '../../src/engine/authoring.ts';
import { logHz } from '../shared/params.ts';

export default defineNode({
  name: 'series',
  summary: 'Makes any number of equally strong partials, evenly spaced.',
  details:
    'Wire it to `sinusoids~`. With `first` equal to `spacing` the partials are harmonics; any other `first` shifts them all by the same number of hertz. It sends a frame in every block, so its numbers can move fast.',
  inlets: {},
  outlets: { partials: partials('The series.') },
  params: {
    count: number({ min: 1, max: 10000, default: 8, integer: true, log: true, about: 'How many partials.' }),
    first: logHz({ min: 20, max: 20000, default: 220, about: 'The lowest of them.' }),
    spacing: logHz({ min: 0.1, max: 5000, default: 220, about: 'From each to the next.' }),
    ratio: number({ unit: '×', min: 0.25, max: 4, default: 1, log: true, about: 'Scales every frequency.' }),
    amplitude: number({ min: 0, max: 1, default: 0.04, about: 'The peak of each partial.' }),
  },
  create: ({ outlets, params, clock }) => ({
    process() {
      if (!outlets.partials.connected) return;
      const { count, first, spacing, ratio, amplitude } = params;
      const frame = outlets.partials.push(clock.now, BLOCK);
      setPartialCount(frame, count, first === spacing ? 'harmonic' : 'free');
      frame.pitch = first === spacing ? first * ratio : 0;
      const { frequencies, amplitudes } = frame;
      for (let k = 0; k < count; k++) {
        frequencies[k] = (first + k * spacing) * ratio;
        amplitudes[k] = amplitude;
      }
    },
  }),
});

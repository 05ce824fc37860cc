import { noPartials, setPartialCount } from '../../src/dsp/frames/partials.ts';
import { PARTIALS, partials } from '../../src/engine/authoring.ts';

/** A frame of `[frequency, amplitude, id]`, where the id is the index unless it is given. */
export function frameOf(lines, layout = 'free', pitch = 0) {
  const frame = noPartials();
  setPartialCount(frame, lines.length, layout);
  frame.pitch = pitch;
  for (const [k, [frequency, amplitude, id = k]] of lines.entries())
    [frame.frequencies[k], frame.amplitudes[k], frame.ids[k]] = [frequency, amplitude, id];
  return frame;
}

export const linesOf = ({ count, frequencies, amplitudes, ids }) =>
  Array.from({ length: count }, (_, k) => [frequencies[k], amplitudes[k], ids[k]]);

export const harmonicsOf = (pitch, amplitudes, layout = 'harmonic') =>
  frameOf(
    amplitudes.map((amplitude, k) => [pitch * (k + 1), amplitude]),
    layout,
    pitch,
  );

export const shuffled = (items, random) =>
  items
    .map((item) => [random.next(), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);

/** A node that sends the frame that `at` gives for each time in seconds, if it gives one. */
export const sending = (name, at, span = 256) => ({
  name,
  outlets: { out: partials('') },
  create: ({ outlets, clock, sampleRate }) => ({
    process() {
      const frame = clock.now % span === 0 && at(clock.now / sampleRate);
      if (frame) PARTIALS.copy(frame, outlets.out.push(clock.now, span));
    },
  }),
});

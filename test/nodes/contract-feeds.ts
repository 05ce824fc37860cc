// Frames of the factory violin, as the analysers give them and in each layout.
import { writeBands } from '../../nodes/analysis/spectrum-plots.ts';
import { hzToBark } from '../../src/dsp/analysis/bark.ts';
import { Random } from '../../src/dsp/core/random.ts';
import { monoSound } from '../../src/dsp/core/sound.ts';
import { silentLpc } from '../../src/dsp/frames/lpc.ts';
import { noPartials } from '../../src/dsp/frames/partials.ts';
import { analyseLpc, readFrame } from '../../src/dsp/lpc/analysis.ts';
import { framesOf } from '../support/analysed.ts';
import { frameOf, linesOf, shuffled } from '../support/frames.ts';
import { PAPER } from '../support/lpc.ts';
import { whiteNoise } from '../support/signals.ts';
import { violin, violinMono } from '../support/violin.ts';

export const LAYOUTS = ['harmonic', 'bands', 'voices', 'free'];

const { sampleRate } = violin;
/** About as many as one exercise takes. */
const FRAMES = 28;

/** The first frames, with the attack, and then some from all through the sound. */
const sampled = (frames) =>
  Array.from({ length: FRAMES }, (_, i) => frames[i < 14 ? i : Math.floor(((i - 13) / 15) * frames.length)]);

function analysed(samples) {
  const frames = sampled(framesOf(samples, sampleRate));
  const analysis = analyseLpc(monoSound(samples, sampleRate), PAPER);
  return {
    features: frames.map(({ features }) => features),
    partials: frames.map(({ partials }) => partials),
    noise: frames.map(({ noise }) => noise),
    lpc: sampled([...analysis.levels.keys()]).map((frameIndex) => {
      const frame = silentLpc();
      readFrame(analysis, { frameIndex }, frame);
      return frame;
    }),
  };
}

export const violinSamples = violinMono.subarray(0, 2 * sampleRate);
// As a player gives it: after silence.
const played = analysed(Float32Array.from([...new Float32Array(sampleRate / 25), ...violinSamples]));
const notes = played.partials.filter(({ pitch }) => pitch > 0);
const withPartials = (make) => ({ ...played, partials: notes.map(make) });
const random = new Random(1);

function bandsOf(frame) {
  const [powers, bands] = [new Float32Array(25), noPartials()];
  for (const [frequency, amplitude] of linesOf(frame))
    powers[Math.floor(hzToBark(frequency))] += amplitude ** 2;
  writeBands(powers, bands);
  return bands;
}

/** By feed, and then by the type of cable. */
export const realFeeds = {
  violin: played,
  unpitched: analysed(whiteNoise(sampleRate / 4, 0.1)),
  // Empty places that are not silent.
  gaps: withPartials((frame, i) => ({
    ...frame,
    frequencies: frame.frequencies.map((frequency, k) => ((k + i) % 3 === 0 ? 0 : frequency)),
  })),
  harmonic: withPartials((frame) => frame),
  bands: withPartials(bandsOf),
  // A note, an idle voice, and another note.
  voices: withPartials((frame, i) => {
    const runs = [linesOf(frame), linesOf(frame).map(() => [0, 0]), linesOf(notes.at(-1 - i))];
    return frameOf(
      runs.flat().map((line) => line.slice(0, 2)),
      'voices',
    );
  }),
  // Stretched, in a new order in each frame, with births and deaths.
  free: withPartials((frame, i) => {
    const heard = linesOf(frame).filter(([, amplitude]) => amplitude > 0);
    const lines = heard.map(([frequency, amplitude, k]) => [
      frequency ** 1.02,
      amplitude,
      k + 1000 * ((i + k) >> 3),
    ]);
    return frameOf(shuffled(lines, random));
  }),
};

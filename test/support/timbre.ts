import { Random } from '../../src/dsp/core/random.ts';
import { monoSound } from '../../src/dsp/core/sound.ts';
import { silentFeatures } from '../../src/dsp/frames/features.ts';
import { runJob } from '../../src/engine/assets/jobs.ts';
import { features } from '../../src/engine/authoring.ts';
import { libraryWith, patchOf, render } from './patches.ts';
import { harmonicTone } from './signals.ts';

/** A made-up instrument whose truth is known: a resonance at 1500 Hz, and a weak second harmonic. */
export const trueAmplitude = (number, pitch) =>
  ((number === 2 ? 0.1 : 1) * (0.03 + 0.06 * Math.exp(-(Math.log2((number * pitch) / 1500) ** 2) / 0.18))) /
  Math.hypot(1, (number * pitch) / 3000) ** 3;

export function noteOf(pitch, { seconds = 0.6, rate = 32000, hiss = 1e-4 } = {}) {
  const random = new Random(pitch);
  const amplitudes = Array.from({ length: Math.floor(7000 / pitch) }, (_, k) => trueAmplitude(k + 1, pitch));
  const tone = harmonicTone((time) => pitch * (1 + 0.003 * Math.sin(35 * time)), amplitudes, seconds, rate);
  const swell = (i) => Math.min(1, 8 * Math.sin((Math.PI * i) / tone.length));
  return monoSound(
    tone.map((x, i) => x * swell(i) + hiss * random.normal()),
    rate,
  );
}

/** Runs a node's job, with defaults for the settings that are not given. */
export function job(type, given, progress = () => {}) {
  const nodes = libraryWith();
  const usual = Object.entries(nodes.get(type).params).map(([name, spec]) => [
    name,
    spec.kind === 'asset' && !spec.many ? undefined : spec.default,
  ]);
  return runJob(nodes, { type, settings: { ...Object.fromEntries(usual), ...given }, seed: 1 }, progress);
}

export const trainOn = (sounds, settings = {}) =>
  job('cwm-model', { datasets: [job('dataset', { sounds }).outlets.dataset], ...settings }).outlets.model;

const SPAN = 256;

/** A node called `playing` that sends the features that `at` gives for each time. */
export const playing = (at) => ({
  name: 'playing',
  outlets: { out: features('') },
  create: ({ outlets, clock, sampleRate }) => ({
    process() {
      if (clock.now % SPAN !== 0) return;
      const usual = { loudness: -20, brightness: 1500, noisiness: 0.3 };
      Object.assign(outlets.out.push(clock.now, SPAN), silentFeatures(), usual, at(clock.now / sampleRate));
    },
  }),
});

/** Feeds features to `node`'s inlet `in`, and gives what each of its outlets held after each frame. */
export async function through(node, at, duration) {
  const [type] = [node].flat();
  const { outlets } = libraryWith().get(type);
  const heard = [];
  const sink = {
    name: 'sink',
    inlets: outlets,
    create: ({ inlets, clock, sampleRate }) => ({
      process() {
        if (clock.now % SPAN !== 0) return;
        const values = Object.entries(inlets).map(([name, end]) => [name, end.value ?? { ...end.at(0) }]);
        heard.push({ time: clock.now / sampleRate, ...Object.fromEntries(values) });
      },
    }),
  };
  const cables = ['playing.out node.in', ...Object.keys(outlets).map((name) => `node.${name} sink.${name}`)];
  await render(patchOf({ playing: 'playing', node, sink: 'sink', out: 'output~' }, cables), {
    nodes: libraryWith(playing(at), sink),
    duration,
  });
  return heard;
}

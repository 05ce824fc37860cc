import { describe, expect, test } from 'vitest';
import { aWeight } from '../../../src/dsp/analysis/weighting.ts';
import { monoSound } from '../../../src/dsp/core/sound.ts';
import { silentFeatures } from '../../../src/dsp/frames/features.ts';
import { noiseLevelAt, silentNoise, toNoiseAxis } from '../../../src/dsp/frames/noise.ts';
import { noPartials } from '../../../src/dsp/frames/partials.ts';
import { examplesIn } from '../../../src/dsp/timbre/examples.ts';
import { Voice } from '../../../src/dsp/timbre/voice.ts';
import { compile } from '../../../src/engine/compile/compile.ts';
import { Engine } from '../../../src/engine/runtime/engine.ts';
import { libraryWith, patchOf } from '../../support/patches.ts';
import { db, median, whiteNoise } from '../../support/signals.ts';
import { job, noteOf, trainOn, trueAmplitude } from '../../support/timbre.ts';

const PITCHES = [147, 175, 208, 262, 311, 370, 440];
// Mixed rates, as recordings from several places have.
const notes = PITCHES.map((pitch, i) => noteOf(pitch, { rate: [22050, 32000, 48000][i % 3] }));
const { dataset } = job('dataset', { sounds: notes }).outlets;
const learn = (settings, progress) => job('cwm-model', { datasets: [dataset], ...settings }, progress);
const { model } = learn({}).outlets;

/** The features of a real note of the instrument. */
function featuresOf(pitch) {
  const examples = examplesIn(job('dataset', { sounds: [noteOf(pitch)] }).outlets.dataset);
  const [loudness, brightness, noisiness] = ['loudness', 'brightness', 'noisiness'].map((name) =>
    median(examples[name]),
  );
  return { ...silentFeatures(), pitch, loudness, brightness, noisiness };
}

function predict(timbre, features) {
  const [partials, noise] = [noPartials(), silentNoise()];
  new Voice(timbre).play(features, 0, partials, noise);
  return { partials, noise };
}

const errorsAt = (timbre, pitch) => {
  const { amplitudes } = predict(timbre, featuresOf(pitch)).partials;
  return Array.from({ length: 10 }, (_, k) => Math.abs(db(amplitudes[k] / trueAmplitude(k + 1, pitch))));
};
const mean = (values) => values.reduce((a, b) => a + b) / values.length;

describe('a trained timbre', () => {
  test.each([{}, { method: 'plain', clusters: 10 }, { history: 2 }, { order: 0 }, { order: 2 }])(
    'gives back a note that it heard, with %j',
    (settings) => {
      expect(Math.max(...errorsAt(learn(settings).outlets.model, 262))).toBeLessThan(1);
    },
  );

  test('keeps the resonance and the weak harmonic in place on a note that it never heard', () => {
    const errors = errorsAt(model, 233);
    expect(mean(errors)).toBeLessThan(1);
    expect(Math.max(...errors)).toBeLessThan(3);
  });

  test('gives the noise that lay under the notes', () => {
    const hissy = trainOn([noteOf(330, { hiss: 0.002, rate: 48000 })]);
    const { noise } = predict(hissy, featuresOf(330));
    const density = db(0.002) + 10 * Math.log10(20000 / 24000);
    for (const frequency of [1000, 4000, 12000]) {
      expect(Math.abs(noiseLevelAt(noise, toNoiseAxis(frequency)) - density)).toBeLessThan(2);
    }
  });

  test('learns partials that are out of tune', () => {
    const stretch = (number) => 1 + 0.0002 * number ** 2;
    const samples = Float32Array.from({ length: 20000 }, (_, i) =>
      [1, 2, 3, 4, 5, 6].reduce(
        (sum, k) => sum + 0.05 * Math.sin((2 * Math.PI * 300 * k * stretch(k) * i) / 32000),
        0,
      ),
    );
    const { frequencies } = predict(trainOn([monoSound(samples, 32000)]), featuresOf(300)).partials;
    expect(frequencies[5] / frequencies[0] / 6).toBeCloseTo(stretch(6) / stretch(1), 3);
  });

  test.each([
    [55, -30, 100],
    [3000, -3, 20000],
    [200, -70, 0],
  ])('far outside its range still plays %i Hz at %i dB', (pitch, loudness, brightness) => {
    const { count, frequencies, amplitudes } = predict(model, {
      ...silentFeatures(),
      pitch,
      loudness,
      brightness,
    }).partials;
    const power = amplitudes.slice(0, count).reduce((sum, a, k) => sum + a * a * aWeight(frequencies[k]), 0);
    expect(frequencies[0] / pitch).toBeCloseTo(1, 2);
    expect(Math.abs(10 * Math.log10(power) - loudness)).toBeLessThan(1);
  });

  test('reports its error on notes and moments that were kept back, and its clusters as they move', () => {
    const shares = [];
    const places = new Set();
    const { outlets, plots } = learn({ clusters: 4 }, (share, { clusters }) => {
      shares.push(share);
      places.add(String(clusters.layers[1].left));
    });
    expect(outlets.model.levels.clusters).toHaveLength(4);
    expect(outlets.model.report).toMatchObject({ notes: PITCHES.length });
    expect(plots.clusters.caption).toMatch(/4 clusters.*dB on unseen moments.*dB on unseen notes/);
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    expect(places.size).toBeGreaterThan(5);
  });
});

describe('dataset', () => {
  const warningsOf = (samples) =>
    job('dataset', { sounds: [{ ...monoSound(samples, 32000), name: 'take' }] }).warnings;
  const [clean] = noteOf(220).channels;

  test('finds nothing wrong with a clean take', () => {
    expect(warningsOf(clean)).toEqual([]);
  });

  test('warns of clipping, and drops the clipped frames', () => {
    const clipped = clean.map((x, i) => (i > 8000 && i < 12000 ? Math.max(-1, Math.min(1, 8 * x)) : x));
    const { outlets, warnings } = job('dataset', { sounds: [monoSound(clipped, 32000)] });
    expect(warnings).toEqual([expect.stringMatching(/clips in \d+% of its frames/)]);
    expect(examplesIn(outlets.dataset).time.filter((time) => time > 0.26 && time < 0.365)).toHaveLength(0);
  });

  test('warns of a noisy room', () => {
    const room = whiteNoise(clean.length + 12000, 0.03);
    expect(warningsOf(room.map((x, i) => x + (clean[i] ?? 0)))).toEqual([
      expect.stringMatching(/"take" has noise only/),
    ]);
  });

  test('warns of two notes at once', () => {
    const [fifth] = noteOf(330).channels;
    const [octaves] = noteOf(440).channels;
    expect(warningsOf(fifth.map((x, i) => x + octaves[i]))).toContainEqual(
      expect.stringMatching(/more than one note/),
    );
  });

  test('says what is missing', () => {
    const { plots } = job('dataset', { sounds: [noteOf(131), noteOf(523)] });
    expect(plots.coverage.caption).toBe('Missing: D3 to B♭4');
    const { x } = plots.coverage.layers.find(({ name }) => name === 'Missing');
    expect(x.filter((pitch) => pitch > 140 && pitch < 490).length).toBeGreaterThanOrEqual(11);
    expect(x.filter((pitch) => pitch < 125 || pitch > 560)).toEqual([]);
  });

  test.each([
    [new Float32Array(16000), /"take" is silent/],
    [whiteNoise(16000, 0.3), /"take" has no held, pitched notes/],
  ])('refuses what holds no notes, and says why', (samples, message) => {
    expect(() => warningsOf(samples)).toThrow(message);
  });

  test('uses its stand-in only while it has nothing else', () => {
    const pitchOf = (sounds) =>
      median(examplesIn(job('dataset', { sounds, standIn: notes[0] }).outlets.dataset).pitch);
    expect(pitchOf([])).toBeCloseTo(147, 0);
    expect(pitchOf([notes[6]])).toBeCloseTo(440, 0);
  });
});

test('capture hands over the frames between two presses, and a model learns from them', () => {
  const nodes = libraryWith();
  const patch = patchOf(
    { tone: ['osc~', { frequency: 300, shape: 'saw' }], ear: 'analyzer~', capture: 'capture' },
    ['tone.out ear.in', ...['features', 'partials', 'noise'].map((name) => `ear.${name} capture.${name}`)],
  );
  const kept = [];
  const engine = new Engine(nodes, { sampleRate: 48000, seed: 1, onReport: ({ asset }) => kept.push(asset) });
  engine.load(compile(patch, nodes).graph, new Map());
  for (let block = 0; block < 300; block++) {
    if (block === 100 || block === 250) engine.deliver('capture', 'press');
    engine.process();
  }
  expect(kept).toHaveLength(1);
  expect(examplesIn(kept[0]).time.at(-1)).toBeCloseTo((150 * 128) / 48000, 1);
  const datasets = [job('capture', { take: kept[0] }).outlets.dataset];
  const { amplitudes } = predict(job('cwm-model', { datasets }).outlets.model, featuresOf(300)).partials;
  for (let k = 2; k <= 8; k++) expect(db(amplitudes[0] / amplitudes[k - 1])).toBeCloseTo(db(k), 0);
});

describe('cwm-model on tables', () => {
  const tableOf = (columns) => ({
    kind: 'table',
    columns: Object.entries(columns).map(([name, values]) => ({ name, values: Float32Array.from(values) })),
  });

  test.each([
    [{ inputs: tableOf({ x: [1, 2] }) }, /none of outputs/],
    [{ inputs: tableOf({ x: [1, 2] }), outputs: tableOf({ y: [1, 2, 3] }) }, /has 2 rows and .* has 3/],
    [
      { inputs: tableOf({ x: [Number.NaN] }), outputs: tableOf({ y: [1] }) },
      /No row has all of the inputs x/,
    ],
    [
      {
        inputs: tableOf({ x: [1] }),
        outputs: tableOf({ y: [1] }),
        datasets: [
          { kind: 'dataset', inputs: tableOf({ z: [1] }).columns, outputs: tableOf({ y: [1] }).columns },
        ],
      },
      /a cwm-model of their own/,
    ],
  ])('refuses tables that do not go together', (tables, message) => {
    expect(() => job('cwm-model', tables)).toThrow(message);
  });

  test('leaves out rows that lack an input, and says so', () => {
    const tables = { inputs: tableOf({ x: [0, 1, Number.NaN, 3] }), outputs: tableOf({ y: [0, 2, 99, 6] }) };
    const { outlets, warnings } = job('cwm-model', tables);
    expect(warnings).toEqual(['1 of 4 rows lack an input, and were left out.']);
    expect(outlets.mapping).toMatchObject({ inputs: ['x'], outputs: ['y'] });
  });
});

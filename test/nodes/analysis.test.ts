import { expect, test, vi } from 'vitest';
import { Analyzer } from '../../src/dsp/analysis/analyzer.ts';
import { monoSound } from '../../src/dsp/core/sound.ts';
import { features, value } from '../../src/engine/authoring.ts';
import { compile } from '../../src/engine/compile/compile.ts';
import { Engine } from '../../src/engine/runtime/engine.ts';
import { readRecording, recordedNotes } from '../../src/tooling/factory/recipe.ts';
import { compare } from '../evaluate/compare.ts';
import { featuresOf } from '../support/analysed.ts';
import { colouredNoise } from '../support/noisy.ts';
import { onsetDelay } from '../support/onset-delay.ts';
import { libraryWith, patchOf, play, render } from '../support/patches.ts';
import { db, harmonicTone, rms, roughness, sine } from '../support/signals.ts';

const RATE = 48000;
const TONE = ['osc~', { frequency: 330, shape: 'saw' }];

/** An engine whose patch may end in `probe` nodes; what they get gathers in `heard`. */
function start(nodes, cables) {
  const heard = { values: new Map(), times: new Map() };
  const library = libraryWith({
    name: 'probe',
    inlets: { value: value(''), features: features('') },
    create({ inlets }) {
      const times = heard.times.set(inlets, []).get(inlets);
      return {
        process() {
          heard.values.set(inlets, inlets.value.value);
          for (let i = 0; i < inlets.features.count; i++) times.push(inlets.features.at(i).time);
        },
      };
    },
  });
  const engine = new Engine(library, { sampleRate: RATE });
  const load = (next) => engine.load(compile(patchOf(next, cables), library).graph);
  load(nodes);
  return { engine, load, values: () => [...heard.values.values()], times: () => [...heard.times.values()] };
}

function reading(node, outlet, source = TONE) {
  const { engine, values } = start({ source, node, probe: 'probe' }, [
    'source.out node.in',
    `node.${outlet} probe.value`,
  ]);
  play(engine, 60);
  return values()[0];
}

test.each(['pitch', 'loudness', 'brightness', 'noisiness'])(
  '%s~ and analyzer~ read what training reads',
  async (name) => {
    const { left } = await render(patchOf({ tone: TONE, out: 'output~' }, ['tone.out out.in']), {
      duration: 0.2,
      sampleRate: RATE,
    });
    const offline = featuresOf(left, RATE)[name];
    expect(reading('analyzer~', name) / offline).toBeCloseTo(1, 2);
    expect(reading(`${name}~`, name) / offline).toBeCloseTo(1, 2);
  },
);

test('bark~ puts a 1 kHz sine in band 9', () => {
  const source = ['osc~', { frequency: 1000, amplitude: 0.1 }];
  expect(reading('bark~', 'level', source)).toBeCloseTo(-20, 0.7);
  expect(reading(['bark~', { band: 12 }], 'level', source)).toBeLessThan(-80);
});

test.each([44100, 96000])('with lowest at 190 Hz an onset takes under 25 ms at %i Hz', async (rate) => {
  expect(await onsetDelay('thesis/resynthesis', { lowest: 190, noise: -70 }, rate)).toBeLessThan(0.025);
});

test.each([{ lowest: 190 }, { lowest: 40 }, { 'analyzer.size': '2048' }])(
  'the declared latency is the true one with %o',
  async (set) => {
    const swell = harmonicTone(400, [0.3, 0.1], 0.5, RATE).map(
      (x, i) => x * Math.exp(-((i / RATE - 0.25) ** 2) / 0.004),
    );
    const centreOf = (samples) =>
      samples.reduce((sum, x, i) => sum + x * x * i, 0) / samples.reduce((sum, x) => sum + x * x, 0);
    const { left } = await render('thesis/resynthesis', {
      set: { input: 'swell', ...set },
      assets: { swell: monoSound(swell, RATE) },
      sampleRate: RATE,
    });
    expect(Math.abs(centreOf(left) - centreOf(swell)) / RATE).toBeLessThan(0.0005);
  },
);

test('every setting can change while a note plays, without a click or a gap', () => {
  const nodesWith = (params) => ({
    tone: ['osc~', { frequency: 330 }],
    ear: ['analyzer~', params],
    bank: 'sinusoids~',
    out: 'output~',
  });
  const { engine, load } = start(nodesWith({}), [
    'tone.out ear.in',
    'ear.partials bank.partials',
    'bank.out out.in',
  ]);
  play(engine, 100);
  const changes = [
    { lowest: 27 },
    { lowest: 300 },
    { size: '8192' },
    { overlap: 0 },
    { window: 'welch', fftSize: '8192' },
    { size: '256', offset: 1000 },
    { partials: 1 },
  ];
  for (const params of changes) {
    load(nodesWith(params));
    const heard = play(engine, 50);
    expect(roughness(heard), JSON.stringify(params)).toBeLessThan(
      1.5 * roughness(sine(330, 0.1, RATE, 0.25)),
    );
    expect(db(rms(heard) / (0.25 * Math.SQRT1_2)), JSON.stringify(params)).toBeCloseTo(0, 1);
  }
});

test('two analysers take turns, and offset moves the frames', () => {
  const framesWith = (offset) => {
    const nodes = { a: 'analyzer~', b: ['analyzer~', { offset }], p: 'probe', q: 'probe' };
    const { engine, times } = start(nodes, ['a.features p.features', 'b.features q.features']);
    play(engine, 4);
    return times()
      .flat()
      .sort((x, y) => x - y);
  };
  expect(framesWith(0)).toEqual([0, 128, 256, 384]);
  expect(framesWith(10).filter((time) => time % 128 === 10)).toHaveLength(2);
});

test('nothing is measured that is neither wired nor watched', () => {
  const [pitch, noise] = ['findPitch', 'findNoise'].map((step) => vi.spyOn(Analyzer.prototype, step));
  const { engine } = start({ tone: TONE, ear: 'analyzer~' }, ['tone.out ear.in']);
  play(engine, 10);
  expect(pitch).not.toHaveBeenCalled();
  engine.view('ear', 'pitch');
  play(engine, 40);
  expect(engine.view('ear', 'pitch').caption).toBe('330.0 Hz · E4 +2 cents');
  expect(noise).not.toHaveBeenCalled();
  vi.restoreAllMocks();
});

test('no spectrum is taken when only the pitch is wired', () => {
  const spectrum = vi.spyOn(Analyzer.prototype, 'findFeatures');
  expect(reading('analyzer~', 'pitch')).toBeCloseTo(330, 0);
  expect(spectrum).not.toHaveBeenCalled();
  vi.restoreAllMocks();
});

const resynthesis = (sound) =>
  render('thesis/resynthesis', { set: { input: 'sound' }, assets: { sound }, sampleRate: sound.sampleRate });

test('thesis/resynthesis gives noise back at its level', async () => {
  const samples = colouredNoise(RATE).map((x) => 0.05 * x);
  const { left } = await resynthesis(monoSound(samples, RATE));
  expect(Math.abs(db(rms(left) / rms(samples)))).toBeLessThan(1);
});

test('thesis/resynthesis rebuilds a recorded violin', async () => {
  const note = await readRecording(recordedNotes('violin').find((file) => file.endsWith('A4.mp3')));
  const sound = { ...note, channels: note.channels.map((channel) => channel.slice(0, note.sampleRate)) };
  const figures = compare(sound, await resynthesis(sound));
  expect(figures.lag_ms).toBe(0);
  expect(figures.pitch_cents).toBeLessThan(3);
  expect(figures.loudness_db).toBeLessThan(0.2);
  expect(figures.harmonics_db).toBeLessThan(0.8);
  expect(figures.bands_db).toBeLessThan(1.5);
});

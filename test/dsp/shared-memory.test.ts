// Analysers and noises share one kernel's memory, and must leave nothing there that changes another's result.
import { expect, test, vi } from 'vitest';
import { Analyzer } from '../../src/dsp/analysis/analyzer.ts';
import { DEFAULT_SETTINGS } from '../../src/dsp/analysis/settings.ts';
import { Random } from '../../src/dsp/core/random.ts';
import { Cell } from '../../src/dsp/core/unboxed.ts';
import { fastFft } from '../../src/dsp/fft/fft.ts';
import { spectraKernel } from '../../src/dsp/fft/spectra-kernel.ts';
import { silentNoise } from '../../src/dsp/frames/noise.ts';
import { Kernel } from '../../src/dsp/kernels/kernel.ts';
import { FREE } from '../../src/dsp/kernels/post.ts';
import { Scratch } from '../../src/dsp/kernels/scratch.ts';
import { MOST_BINS, Regions } from '../../src/dsp/laguerre/regions.ts';
import { WarpedFilter } from '../../src/dsp/lpc/warped-filter.ts';
import { RateConverter } from '../../src/dsp/resample/rate-converter.ts';
import { NoiseSynth } from '../../src/dsp/synthesis/noise-synth.ts';
import { harmonicTone } from '../support/signals.ts';

const STEPS = 12;

// Any allocation may grow the memory, which empties every view of it. Here each one does.
const allocate = vi.spyOn(spectraKernel(), 'allocate').mockImplementation(function (length) {
  this.reserve(this.f32.byteLength + 1);
  return Kernel.prototype.allocate.call(this, length);
});
const take = vi.spyOn(Scratch.prototype, 'take');

function analyser(rate, settings, pitch, level = 1) {
  const analyzer = new Analyzer(rate, { ...DEFAULT_SETTINGS, ...settings });
  const tone = harmonicTone(pitch, [0.3, 0.2, 0.1], 0.3, rate).map((x) => level * x);
  return (step) => {
    analyzer.frame.set(tone.subarray(256 * step, 256 * step + analyzer.frame.length));
    analyzer.findPitch(256);
    analyzer.findFeatures();
    analyzer.findPartials();
    analyzer.findNoise();
    return structuredClone([analyzer.features, analyzer.bands, analyzer.partials, analyzer.noise]);
  };
}

function noise(rate, coefficients) {
  const synth = new NoiseSynth(rate, new Random(rate));
  const envelope = silentNoise();
  envelope.coefficients.set(coefficients);
  synth.glideTo(envelope, new Cell(1), 500);
  return () => {
    const out = new Float32Array(201);
    synth.render(out, 0, out.length);
    return out;
  };
}

const users = () => [
  analyser(48000, {}, 220),
  analyser(48000, {}, 220, Number.NaN),
  analyser(44100, { lowest: 70, window: 'blackman' }, 431),
  analyser(48000, { lowest: 61, fftSize: 4096 }, 97),
  noise(48000, [-20, -10]),
  noise(44100, [-30, 5, 5]),
];

test('those that take turns, while the memory grows, give what they do alone', () => {
  const alone = users().map((run) => Array.from({ length: STEPS }, (_, step) => run(step)));
  const together = users();
  for (let step = 0; step < STEPS; step++) {
    if (step === 5) fastFft(65536);
    for (const [i, run] of together.entries()) expect(run(step)).toEqual(alone[i][step]);
  }
});

/** The words that lie in no table, and in no area that was taken from this call of `take` on. */
function unownedWords(firstTake) {
  const areas = take.mock.results.map(({ value }) => value);
  const tables = allocate.mock.results
    .map(({ value }, i) => ({ address: value, length: allocate.mock.calls[i][0] }))
    .filter((table) => !areas.some(({ address }) => address === table.address));
  const owned = new Uint8Array(spectraKernel().f32.length).fill(1, 0, FREE);
  for (const { address, length } of [...tables, ...areas.slice(firstTake)])
    owned.fill(1, address / 4, address / 4 + 4 * Math.ceil(length / 4));
  return [...owned.keys()].filter((word) => !owned[word]);
}

test.each([
  ['the usual analyser', () => analyser(48000, {}, 220)],
  ['a deep one', () => analyser(44100, { lowest: 27, highest: 5000 }, 28)],
  ['a high one', () => analyser(8000, { lowest: 1000, highest: 5000 }, 1100)],
  ['a padded one', () => analyser(96000, { lowest: 333, size: 512, fftSize: 8192 }, 340)],
  ['one with no pitch', () => analyser(22050, { lowest: 100 }, 20)],
  ['a noise', () => noise(48000, [-20, -10])],
  ['a noise at a low rate', () => noise(8000, [-20, -10])],
])('%s reads and writes only the memory that it took', (_, make) => {
  const play = (run) => Array.from({ length: 6 }, (_, step) => run(step));
  const firstTake = take.mock.calls.length;
  const expected = play(make());
  const run = make();
  const words = new Int32Array(spectraKernel().f32.buffer);
  const unowned = unownedWords(firstTake);
  // As a float it is not a number, and so spoils whatever reads it.
  const poison = 0x7fc12345;
  for (const word of unowned) words[word] = poison;
  expect(play(run)).toEqual(expected);
  expect(unowned.filter((word) => words[word] !== poison)).toEqual([]);
});

test('each scratch has its own memory, which a thousand takers share', () => {
  const [mine, yours] = [new Scratch(spectraKernel), new Scratch(spectraKernel)];
  const addresses = new Set(Array.from({ length: 1000 }, (_, i) => mine.take(1025 + i).address));
  expect(addresses.size).toBe(1);
  expect(yours.take(2000).address).toBeGreaterThanOrEqual(mine.take(2000).address + 4 * 2048);
});

test('what does not fit is refused before a routine runs', () => {
  const area = new Scratch(spectraKernel).take(100);
  const long = new Float32Array(9000);
  expect(area.part(60, 40).addressFor(40)).toBe(area.address + 4 * 60);
  for (const overrun of [
    () => area.addressFor(101),
    () => area.part(60, 41),
    () => new RateConverter(48000, 14000).convert(long, 0, long.length, long, 0),
    () => new RateConverter(14000, 48000).convert(long, 0, 2000, long, 0),
    () => new WarpedFilter().run(new Float64Array(4097)),
    () => new Regions(MOST_BINS + 1),
  ])
    expect(overrun).toThrow(/do not fit/);
});

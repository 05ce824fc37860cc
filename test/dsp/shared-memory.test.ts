// Analysers and noises share one kernel's memory, and must leave nothing there that changes another's result.
import { expect, test } from 'vitest';
import { Analyzer } from '../../src/dsp/analysis/analyzer.ts';
import { DEFAULT_SETTINGS } from '../../src/dsp/analysis/settings.ts';
import { Random } from '../../src/dsp/core/random.ts';
import { Cell } from '../../src/dsp/core/unboxed.ts';
import { fastFft } from '../../src/dsp/fft/fft.ts';
import { silentNoise } from '../../src/dsp/frames/noise.ts';
import { NoiseSynth } from '../../src/dsp/synthesis/noise-synth.ts';
import { harmonicTone } from '../support/signals.ts';

const STEPS = 12;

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

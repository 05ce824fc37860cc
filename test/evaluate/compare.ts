// How closely a render follows a recording of one voice. docs/analysis.md defines the measures.
import { aWeight } from '../../src/dsp/analysis/weighting.ts';
import { toMono } from '../../src/dsp/core/sound.ts';
import { fastFft } from '../../src/dsp/fft/fft.ts';
import { resample } from '../../src/dsp/resample/resample.ts';
import { cents, peak } from '../support/signals.ts';
import { frameCount, HOP, RATE, referencePitch, WINDOW, windowAt } from './reference-pitch.ts';

const SIZE = 8192;
const BINS = SIZE / 2 + 1;
const BIN_WIDTH = RATE / SIZE;
const LONGEST_LAG = 21;

const count = (length) => Array.from({ length }, (_, i) => i);
const mean = (values) => values.reduce((sum, x) => sum + x, 0) / values.length;
const largest = (values) => values.reduce((most, x) => Math.max(most, x));
const decibels = (power) => 10 * Math.log10(Math.max(power, 1e-14));

function middle(values) {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

const BLACKMAN = count(WINDOW).map((i) => {
  const angle = (2 * Math.PI * i) / WINDOW;
  return (0.42 - 0.5 * Math.cos(angle) + 0.08 * Math.cos(2 * angle)) / (0.21 * WINDOW);
});
const A_WEIGHTS = Float64Array.from(count(BINS), (bin) => aWeight(bin * BIN_WIDTH));
const MEL_EDGES = count(42).map((i) => (750 * (16700 / 750) ** (i / 41) - 700) / BIN_WIDTH);

/** A `Sound`, or what `render` gives, as one channel at the rate of the measures. */
export function samplesOf(sound) {
  const samples = toMono({ channels: sound.channels ?? [sound.left, sound.right] });
  return resample(samples, sound.sampleRate, RATE);
}

/** Power by frame and bin; a full-scale sine peaks at 1. */
function spectraOf(samples) {
  const [padded, re, im] = [SIZE, BINS, BINS].map((length) => new Float32Array(length));
  return count(frameCount(samples)).map((frame) => {
    const row = windowAt(samples, frame);
    for (let i = 0; i < WINDOW; i++) padded[i] = row[i] * BLACKMAN[i];
    fastFft(SIZE).forward(padded, re, im);
    const power = new Float32Array(BINS);
    for (let bin = 0; bin < BINS; bin++) power[bin] = re[bin] ** 2 + im[bin] ** 2;
    return power;
  });
}

function levelOf(power) {
  let sum = 0;
  for (let bin = 0; bin < BINS; bin++) sum += power[bin] * A_WEIGHTS[bin];
  return decibels(sum);
}

function centroidOf(power) {
  let moment = 0;
  let sum = 1e-12;
  for (let bin = 0; bin * BIN_WIDTH < 11000; bin++) {
    moment += Math.sqrt(power[bin]) * bin;
    sum += Math.sqrt(power[bin]);
  }
  return moment / sum;
}

const harmonicsOf = (power, pitch) =>
  count(20).map((k) => {
    const edge = (share) => Math.floor(((k + share) * pitch) / BIN_WIDTH);
    return decibels(k + 1 <= 16000 / pitch ? peak(power.subarray(edge(0.7), edge(1.3) + 2)) : 0);
  });

const bandsOf = (power) =>
  count(40).map((band) => {
    const [low, centre, high] = MEL_EDGES.slice(band);
    let sum = 0;
    for (let bin = Math.ceil(low); bin < high; bin++)
      sum += power[bin] * (bin < centre ? (bin - low) / (centre - low) : (high - bin) / (high - centre));
    return decibels(sum);
  });

function correlation(a, b) {
  const [x, y] = [a, b].map((values) => {
    const centre = mean(values);
    return values.map((value) => value - centre);
  });
  const dot = (p, q) => mean(p.map((value, i) => value * q[i]));
  return dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y)) || 0;
}

/** The delay in frames at which two level contours match best. */
function lagBetween(...contours) {
  const [a, b] = contours.map((levels) => {
    const floor = largest(levels) - 50;
    return levels.map((level) => Math.max(level, floor));
  });
  const length = Math.min(a.length, b.length) - 2 * LONGEST_LAG;
  const scores = count(2 * LONGEST_LAG + 1).map((start) =>
    correlation(a.slice(LONGEST_LAG, LONGEST_LAG + length), b.slice(start, start + length)),
  );
  return length > 1 ? scores.indexOf(largest(scores)) - LONGEST_LAG : 0;
}

const studied = new WeakMap();

/** `pitches` is kept only in the frames that sound, within 40 dB of the loudest, and agree with their neighbours. */
export function study(source) {
  if (studied.has(source)) return studied.get(source);
  const samples = samplesOf(source);
  const spectra = spectraOf(samples);
  const levels = spectra.map(levelOf);
  const loudest = largest(levels);
  const raw = referencePitch(samples);
  const mirrored = (i) => raw[i < 0 ? -1 - i : Math.min(i, 2 * raw.length - 1 - i)];
  const pitches = raw.map((pitch, i) => {
    const around = middle(count(15).map((j) => mirrored(i + j - 7)));
    return levels[i] > loudest - 40 && Math.abs(pitch - around) < 0.06 * around ? pitch : 0;
  });
  studied.set(source, { samples, spectra, levels, loudest, pitches });
  return studied.get(source);
}

/** Each is a `Sound`, or what `render` gives. `shift` is the semitones by which the render should be transposed. */
export function compare(source, render, { shift = 0 } = {}) {
  const { samples, spectra, levels, loudest, pitches } = study(source);
  const rendered = samplesOf(render);
  if (!(peak(rendered) > 0 && Number.isFinite(peak(rendered))))
    throw new Error('The render is silent or not finite.');
  const lag = HOP * lagBetween(levels, spectraOf(rendered).map(levelOf));
  const aligned = samples.map((_, i) => rendered[i + lag] ?? 0);
  const ownSpectra = spectraOf(aligned);
  const ownLevels = ownSpectra.map(levelOf);
  const ownPitches = referencePitch(aligned);
  const heard = count(levels.length).filter((i) => levels[i] > loudest - 40);
  const pitched = heard.filter((i) => pitches[i] > 0);
  if (pitched.length === 0) throw new Error('The source has no pitched frames.');
  const wanted = pitches.map((pitch) => pitch * 2 ** (shift / 12));
  const errors = pitched.map((i) => Math.abs(cents(Math.max(ownPitches[i], 1), wanted[i])));
  const offset = middle(heard.map((i) => ownLevels[i] - levels[i]));

  function distances(truths, copies, range) {
    const floor = largest(truths) - range;
    return truths.flatMap((x, k) =>
      x > floor ? Math.abs(x - Math.max(copies[k] - offset, floor - 10)) : [],
    );
  }

  return {
    lag_ms: (1000 * lag) / RATE,
    pitch_cents: middle(errors),
    pitch_within_50: mean(errors.map((error) => Number(error < 50))),
    level_db: offset,
    loudness_db: mean(heard.map((i) => Math.abs(Math.max(ownLevels[i] - offset, loudest - 60) - levels[i]))),
    centroid_pct:
      100 * middle(pitched.map((i) => Math.abs(centroidOf(ownSpectra[i]) / centroidOf(spectra[i]) - 1))),
    harmonics_db: mean(
      pitched.flatMap((i) =>
        distances(harmonicsOf(spectra[i], pitches[i]), harmonicsOf(ownSpectra[i], wanted[i]), 40),
      ),
    ),
    bands_db: mean(heard.flatMap((i) => distances(bandsOf(spectra[i]), bandsOf(ownSpectra[i]), 60))),
    peak: peak(rendered),
  };
}

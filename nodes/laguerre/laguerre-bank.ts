import type { Sound } from '../../src/dsp/core/sound.ts';
import { dot } from '../../src/dsp/core/statistics.ts';
import { dbToGain, gainToDb, type Hertz, TAU } from '../../src/dsp/core/units.ts';
import {
  bandShares,
  designBank,
  longestStage,
  type Stage,
  throughBank,
  throughUndecimatedBank,
  ZWICKER_EDGES,
} from '../../src/dsp/laguerre/bank.ts';
import { asset, choice, defineNode, list, type Plot, result, toggle } from '../../src/engine/authoring.ts';
import { OFF } from '../shared/gain-curve.ts';
import { axisOf, displayOf, lineOf } from '../shared/plotting.ts';
import { mapChannels, overloadWarnings, refuseTooLong } from './whole-sound.ts';

const MOST_CUTOFFS = 40;
const PRESETS = { bark: ZWICKER_EDGES, octaves: [62.5, 125, 250, 500, 1000, 2000, 4000, 8000, 16000] };
/** As a share of the sample rate. Nearer Nyquist, the first warp would stretch the sound beyond reason. */
const HIGHEST_CUTOFF = 0.475;
const PLOT_POINTS = 400;
const FREQUENCIES = { label: 'Frequency', unit: 'Hz', log: true };

function bandsPlot(
  stages: readonly Stage[],
  gains: readonly number[],
  lowest: Hertz,
  sampleRate: Hertz,
): Plot {
  const range = [Math.min(50, lowest / 2), sampleRate / 2] as const;
  const x = Array.from(
    { length: PLOT_POINTS },
    (_, i) => range[0] * (range[1] / range[0]) ** (i / (PLOT_POINTS - 1)),
  );
  const shares = x.map((frequency) =>
    bandShares(stages, (TAU * frequency) / sampleRate, new Float64Array(gains.length)),
  );
  const bandsX = Float32Array.from(gains.flatMap(() => [...x, Number.NaN]));
  const bandsY = Float32Array.from(
    gains.flatMap((gain, band) => [...shares.map((at) => gainToDb(gain * at[band])), Number.NaN]),
  );
  const sum = shares.map((at) => gainToDb(dot(at, gains)));
  return {
    x: { ...FREQUENCIES, range },
    caption: `${gains.length} ${gains.length === 1 ? 'band' : 'bands'}`,
    layers: [lineOf('Bands', bandsX, bandsY, 'reference'), lineOf('Sum', x, sum)],
  };
}

export default defineNode({
  name: 'laguerre-bank',
  summary: 'Cuts a recording into bands at any frequencies, gives each a gain, and joins them again.',
  details:
    'Each stage warps its cutoff to the middle of the spectrum, splits the signal in two, keeps every other sample, and passes the low half on (Evangelista and Cavaliere 1998, eqs. 6 and 7). With every gain at 0 dB the recording comes back exactly.\n\nThe aliases of neighbouring bands cancel only while their gains are equal. Otherwise they are heard as faint echoes, out of tune and out of time. Turn `decimate` off to have the same bands without them.',
  face: 'bars',
  inlets: {},
  outlets: { filtered: result<Sound>('sound', 'The bands, joined again.') },
  params: {
    sound: asset<Sound>('sound', { default: 'violin', about: 'The recording.' }),
    gains: list({
      unit: 'dB',
      min: OFF,
      max: 12,
      maxLength: MOST_CUTOFFS + 1,
      default: Array(ZWICKER_EDGES.length + 1).fill(0),
      about: 'One for each band, from the lowest. A band without one has 0 dB. The lowest setting is off.',
    }),
    bands: choice({
      options: ['bark', 'octaves', 'custom'],
      default: 'bark',
      about: "The ear's 25 critical bands, 10 octaves, or the bands between `cutoffs`.",
    }),
    cutoffs: list({
      unit: 'Hz',
      min: 20,
      max: 20000,
      maxLength: MOST_CUTOFFS,
      default: [300, 1200, 5000],
      about: 'Where custom bands meet, in any order.',
    }),
    decimate: toggle({
      default: true,
      about: 'Drops every other sample at each stage, as the paper does. Off is faster, and has no aliases.',
    }),
  },
  displays: { bands: displayOf('curves', 'Bands', FREQUENCIES, axisOf('Gain', 'dB', [-48, 12])) },
  job({ params, progress }) {
    const { sound, bands, decimate } = params;
    const { sampleRate, channels } = sound;
    const asked = bands === 'custom' ? [...new Set(params.cutoffs)].sort((a, b) => a - b) : PRESETS[bands];
    const cutoffs = asked.filter((cutoff) => cutoff <= HIGHEST_CUTOFF * sampleRate);
    const gains = Array.from({ length: cutoffs.length + 1 }, (_, band) => params.gains[band] ?? 0).map(
      (level) => (level <= OFF ? 0 : dbToGain(level)),
    );
    const stages = designBank(cutoffs, sampleRate);
    const plots = { bands: bandsPlot(stages, gains, cutoffs[0] ?? sampleRate, sampleRate) };
    const { length } = channels[0];
    if (decimate)
      refuseTooLong(sound, longestStage(stages, length), 'cutoffs further apart, or turn `decimate` off');
    else refuseTooLong(sound, length, 'cut it into pieces');

    const filtered = mapChannels(sound, (samples, channel) => {
      progress(channel / channels.length, plots);
      return decimate
        ? throughBank(samples, stages, gains, (share) => progress((channel + share) / channels.length))
        : throughUndecimatedBank(samples, stages, gains);
    });
    const warnings = overloadWarnings(filtered);
    if (bands === 'custom' && cutoffs.length < asked.length) {
      warnings.push(
        `Cutoffs above ${Math.floor(HIGHEST_CUTOFF * sampleRate)} Hz were left out: the recording's sample rate is too low for them.`,
      );
    }
    return { outlets: { filtered }, plots, warnings };
  },
});

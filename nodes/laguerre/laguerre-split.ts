import { onsetOf } from '../../src/dsp/analysis/first-onset.ts';
import { type Sound, toMono } from '../../src/dsp/core/sound.ts';
import { energyOf, totalOf } from '../../src/dsp/core/statistics.ts';
import { powerToDb, type Seconds } from '../../src/dsp/core/units.ts';
import type { FittedNote } from '../../src/dsp/laguerre/fit.ts';
import { combFor, WarpedWavelets } from '../../src/dsp/laguerre/periods.ts';
import { warpedLength } from '../../src/dsp/laguerre/transform.ts';
import { WAVELETS } from '../../src/dsp/laguerre/wavelets.ts';
import { asset, choice, defineNode, type Plot, result } from '../../src/engine/authoring.ts';
import { integer } from '../shared/params.ts';
import { axisOf, displayOf, lineOf, overTime } from '../shared/plotting.ts';
import { mapChannels, refuseTooLong } from './whole-sound.ts';

/** Kept before the onset, so that the foot of the attack belongs to the note. */
const RUN_UP: Seconds = 0.002;
const PLOTTED: Seconds = 1.5;
const PLOT_STEP: Seconds = 0.02;

function levelsPlot(parts: Readonly<Record<string, Sound>>, start: number): Plot {
  const layers = Object.entries(parts).map(([name, part]) => {
    const samples = toMono(part).subarray(start, start + Math.round(PLOTTED * part.sampleRate));
    const step = Math.ceil(PLOT_STEP * part.sampleRate);
    const starts = Array.from({ length: Math.floor(samples.length / step) }, (_, i) => i * step);
    const x = starts.map((at) => (start + at + step / 2) / part.sampleRate);
    const y = starts.map((at) => powerToDb(energyOf(samples.subarray(at, at + step)) / step));
    return lineOf(name, x, y);
  });
  return { layers };
}

function scalesPlot(channels: readonly WarpedWavelets[]): Plot {
  const energies = channels
    .map((channel) => channel.energies())
    .reduce((sums, more) => sums.map((sum, scale) => sum + more[scale]));
  const total = totalOf(energies) || 1;
  const labels = energies.map((_, scale) =>
    scale < energies.length - 1 ? `${2 ** (scale + 1)} periods` : 'trend',
  );
  const y = energies.map((energy) => powerToDb(energy / total));
  return {
    x: { label: 'Scale', unit: '', range: [0.5, energies.length + 0.5] },
    layers: [{ mark: 'bars', name: 'Energy', x: y.map((_, scale) => scale + 1), y, labels }],
  };
}

export default defineNode({
  name: 'laguerre-split',
  summary: 'Splits a note into its resonance and what is left: in a piano, the string and the hammer.',
  details:
    'The pitch-synchronous warped wavelet transform (Evangelista and Cavaliere 1998, section 3). The fitted warp makes the note periodic, and wavelets then sort how it changes from period to period by scale. What holds steady is the resonance. Changes at the finest scales are the noise, and those between are the transient, which includes the start of the partials. Resonance, transient and noise add up to the recording.',
  inlets: {},
  outlets: {
    resonance: result<Sound>('sound', 'What repeats: the string.'),
    remainder: result<Sound>('sound', 'All the rest, transient and noise together: the hammer.'),
    transient: result<Sound>('sound', 'The coarser scales of the remainder.'),
    noise: result<Sound>('sound', 'The finest scales of the remainder.'),
  },
  params: {
    note: asset<FittedNote>('fitted-note', { about: 'From `laguerre-fit`.' }),
    scales: integer({
      min: 1,
      max: 8,
      default: 2,
      about: 'The resonance is what holds for 2 to this power periods. More scales leave it less.',
    }),
    noiseScales: integer({ min: 0, max: 8, default: 1, about: 'How many of the scales count as noise.' }),
    wavelet: choice({
      options: ['haar', 'daubechies4', 'daubechies20'],
      default: 'daubechies4',
      about:
        'A longer wavelet parts the partials from the noise more cleanly, and smears the attack more. Haar leaves faint chirps.',
    }),
  },
  displays: {
    parts: overTime('The parts over time', { label: 'Level', unit: 'dB', range: [-80, 0] }),
    scales: displayOf('curves', 'Energy by scale', axisOf('Scale'), axisOf('Share', 'dB', [-50, 10])),
  },
  job({ params: { note, scales, noiseScales, wavelet }, progress }) {
    const { sound } = note;
    const comb = combFor(note.b, note.spacing, note.middle);
    // Warping would spread a late attack over many periods, so time is counted from the onset.
    const onset = onsetOf(toMono(sound), sound.sampleRate);
    const start = Math.max(0, onset - Math.round(RUN_UP * sound.sampleRate));
    refuseTooLong(sound, warpedLength(sound.channels[0].length - start, comb.b), 'one with a single note');
    const channels = sound.channels.map(
      (samples) => new WarpedWavelets(samples.subarray(start), comb, scales, WAVELETS[wavelet]),
    );
    const partOf = (first: number, end: number, done: number): Sound => {
      progress(done);
      return mapChannels(sound, (samples, channel) => {
        const part = new Float64Array(samples.length);
        part.set(channels[channel].part(first, end), start);
        return part;
      });
    };
    const finest = Math.min(noiseScales, scales);
    const resonance = partOf(scales, scales + 1, 0.25);
    const transient = partOf(finest, scales, 0.5);
    const noise = partOf(0, finest, 0.75);
    for (const [c, samples] of noise.channels.entries()) samples.set(sound.channels[c].subarray(0, start));
    const remainder = mapChannels(noise, (samples, c) =>
      new Float64Array(samples).map((sample, i) => sample + transient.channels[c][i]),
    );
    return {
      outlets: { resonance, remainder, transient, noise },
      plots: {
        parts: levelsPlot({ Resonance: resonance, Transient: transient, Noise: noise }, start),
        scales: scalesPlot(channels),
      },
    };
  },
});

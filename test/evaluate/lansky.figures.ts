import { toMono } from '../../src/dsp/core/sound.ts';
import { silentLpc } from '../../src/dsp/frames/lpc.ts';
import { analyseLpc, readFrame } from '../../src/dsp/lpc/analysis.ts';
import { newPolynomial, toPolynomial } from '../../src/dsp/lpc/reflections.ts';
import { resample } from '../../src/dsp/resample/resample.ts';
import { PAPER, powerCentroid, responseError, worstLevelError } from '../support/lpc.ts';
import { hostWith, render } from '../support/patches.ts';
import { compare } from './compare.ts';

const warp = (sound, set) => render('lansky/warp', { assets: { own: sound }, set: { input: 'own', ...set } });

/** That of the loudest frame, at the paper's three warps and one upwards. */
function worstResponseError(sound) {
  const analysis = analyseLpc(sound, PAPER);
  const [frame, b] = [silentLpc(), newPolynomial()];
  readFrame(
    analysis,
    { frameIndex: analysis.levels.indexOf(analysis.levels.reduce((a, c) => Math.max(a, c))) },
    frame,
  );
  toPolynomial(frame.reflections, frame.poles, b);
  return Math.max(...[-0.19946, -0.49958, -0.65259, 0.3].map((d) => responseError(b, frame.poles, d)));
}

async function rowOf({ name, sound }) {
  const { sampleRate } = sound;
  // Only what lies in the paper's band can come back.
  const source = resample(resample(toMono(sound), sampleRate, 14000), 14000, sampleRate);
  const plain = await warp(sound, {});
  const shifted = new Map();
  for (const shift of [-27, -19, -7, 3])
    shifted.set(shift, (await warp(sound, { formants: shift, transpose: shift })).left);
  return [
    name,
    compare(sound, plain).harmonics_db,
    compare(sound, await warp(sound, { 'analysis.smoothing': 0 })).harmonics_db,
    powerCentroid(shifted.get(-19), sampleRate) / powerCentroid(plain.left, sampleRate),
    compare(sound, await warp(sound, { formants: -19 })).pitch_cents,
    Math.max(...[plain.left, ...shifted.values()].map((heard) => worstLevelError(heard, source, sampleRate))),
    worstResponseError(sound).toExponential(0),
  ];
}

export default async function measure(recordings) {
  const tune = { name: 'violin (factory)', sound: (await hostWith().load('violin', 'sound')).asset };
  const rows = [];
  for (const recording of [tune, ...recordings]) rows.push(await rowOf(recording));
  return [
    {
      title: 'Warped linear prediction',
      columns: [
        'Recording',
        'Harmonics, dB',
        'With no smoothing',
        'Centroid ratio at −19',
        'Pitch under formants −19, cents',
        'Worst level, dB',
        'Response error',
      ],
      rows,
    },
  ];
}

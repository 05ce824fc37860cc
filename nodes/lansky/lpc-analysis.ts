import { type Sound, toMono } from '../../src/dsp/core/sound.ts';
import { highestOf } from '../../src/dsp/core/statistics.ts';
import { silentLpc } from '../../src/dsp/frames/lpc.ts';
import { analyseLpc, type LpcAnalysis, readFrame } from '../../src/dsp/lpc/analysis.ts';
import { sampleAt } from '../../src/dsp/resample/resample.ts';
import { asset, defineNode, type Plot, result } from '../../src/engine/authoring.ts';
import { FIT_PARAMS } from './shared/params.ts';
import { FIT, FOUND_NOTES, fitPlot, notesPlot, POLES, polesPlot } from './shared/plots.ts';

/** Pictures of one frame: that in the middle of the longest note, or else the loudest. */
function examplePlots(sound: Sound, analysis: LpcAnalysis): Record<string, Plot> {
  const { notes, levels, hop, rate } = analysis;
  const [longest] = [...notes].sort((a, b) => b.contour.length - a.contour.length);
  const index = longest ? longest.start + (longest.contour.length >> 1) : highestOf(levels);
  const frame = silentLpc();
  readFrame(analysis, { frameIndex: index }, frame);
  const mono = toMono(sound);
  const step = sound.sampleRate / rate;
  const samples = new Float32Array(Math.round(2 * hop * rate)).map((_, i) =>
    sampleAt(mono, (index - 1) * hop * sound.sampleRate + i * step, step),
  );
  const caption = `at ${(index * hop).toFixed(2)} s`;
  return { fit: { ...fitPlot(frame, samples), caption }, poles: { ...polesPlot(frame), caption } };
}

export default defineNode({
  name: 'lpc-analysis',
  summary: 'Describes a recording by linear prediction, and splits it into notes.',
  details:
    'Each frame holds an all-pole filter, a pitch and a level. Poles beyond a radius of 0.998 are moved in to it, so every filter is stable. The defaults are those of Lansky and Steiglitz 1981, except for the method. Use one voice or instrument, with little reverberation. Play the result with `lpc-player` or `section~`.',
  inlets: {},
  outlets: { analysis: result<LpcAnalysis>('lpc-analysis', 'The frames and the notes.') },
  params: { sound: asset<Sound>('sound', { default: 'violin', about: 'The recording.' }), ...FIT_PARAMS },
  displays: { notes: FOUND_NOTES, fit: FIT, poles: POLES },
  job({ params, progress }) {
    const analysis = analyseLpc(params.sound, params, progress);
    const warning = analysis.levels.some((level) => level > 0)
      ? 'The recording has no steady pitch, so a section can only colour its notes with the loudest moment.'
      : 'The recording is silent.';
    return {
      outlets: { analysis },
      plots: { notes: notesPlot(analysis), ...examplePlots(params.sound, analysis) },
      warnings: analysis.notes.length > 0 ? [] : [warning],
    };
  },
});

import { clamp, SILENCE } from '../../src/dsp/core/units.ts';
import { silentFeatures } from '../../src/dsp/frames/features.ts';
import { silentNoise } from '../../src/dsp/frames/noise.ts';
import { noPartials } from '../../src/dsp/frames/partials.ts';
import { Moment } from '../../src/dsp/timbre/inputs.ts';
import { MAX_HARMONICS, type TimbreModel } from '../../src/dsp/timbre/model.ts';
import { Voice } from '../../src/dsp/timbre/voice.ts';
import {
  type Axis,
  asset,
  BLOCK,
  defineNode,
  displayOnly,
  extra,
  FEATURES,
  features,
  NOISE,
  noise,
  number,
  PARTIALS,
  type Plot,
  partials,
  partialsSeries,
  spectrumDisplay,
} from '../../src/engine/authoring.ts';
import { integer } from '../shared/params.ts';
import { dotsOf } from '../shared/plotting.ts';
import { LatestFrame } from './frame-pair.ts';
import { CLUSTERS, clustersPlot } from './plots.ts';

const OFF = -60;
/** A cluster with this share of all the clusters' part in the prediction is shown as being at work. */
const AT_WORK = 0.15;

const within = (axis: Axis | undefined, value: number): number =>
  axis?.range ? clamp(value, ...axis.range) : value;

export default defineNode({
  name: 'cwm-predict',
  summary:
    'Plays a timbre model: gives the partials and noise that go with a pitch, loudness and brightness.',
  details:
    'The clusters near the input each predict a spectrum, and their predictions are blended (Jehan 2001, eq. 2.10). Outside the range that it was trained on, the model keeps the timbre of the nearest edge; the pitch and loudness that you hear are always those of the input. To play it from another instrument, put `rescale` before it.',
  inlets: {
    features: features('How the instrument is played.'),
    measured: extra(
      displayOnly(partials('Partials to show behind the predicted ones. They do not change the sound.')),
    ),
  },
  needs: ['features'],
  outlets: {
    partials: partials('The harmonics, for `sinusoids~`.'),
    noise: noise('The breath or bow noise, for `noise~`.'),
  },
  params: {
    model: asset<TimbreModel>('model', { default: 'violin', about: 'The instrument.' }),
    harmonics: integer({
      min: 1,
      max: MAX_HARMONICS,
      default: MAX_HARMONICS,
      about: 'The most partials to play. Fewer cost less, and sound duller.',
    }),
    unpitched: number({
      unit: 'dB',
      min: OFF,
      max: 0,
      default: 0,
      about: 'The level of the noise that plays while the input has no pitch. The lowest setting is off.',
    }),
  },
  displays: { clusters: CLUSTERS, harmonics: spectrumDisplay('Predicted and measured harmonics') },
  create({ inlets, outlets, params, sampleRate, clock }) {
    const voice = new Voice(params.model);
    const input = silentFeatures();
    const moment = new Moment();
    const predicted = noPartials();
    const breath = silentNoise();
    const measured = new LatestFrame(PARTIALS, inlets.measured, sampleRate);
    /** Whether `predicted` lags behind `input`, as it does while no outlet is wired. */
    let isBehind = false;

    function catchUp(): void {
      if (isBehind) voice.sound(input, predicted, breath);
      isBehind = false;
    }

    function showClusters(): Plot {
      const { levels } = params.model;
      const all = clustersPlot(levels);
      const layers = [{ ...all.layers[0], role: 'reference' as const }];
      if (predicted.count === 0) return { ...all, layers };
      const { shares } = voice.levels;
      const least = AT_WORK * shares.reduce((sum, share) => sum + share, 0);
      const [busy] = clustersPlot(levels, (k) => shares[k] > least).layers;
      const now = dotsOf('Input', [within(all.x, input.pitch)], [within(all.y, input.loudness)], 'now');
      return { ...all, layers: [...layers, { ...busy, name: 'At work' }, now] };
    }

    function showHarmonics(): Plot {
      const { frame } = measured;
      const stems = partialsSeries('Predicted', predicted);
      if (!inlets.measured.connected) return { layers: [stems] };
      return {
        layers: [stems, { ...partialsSeries('Measured', frame), mark: 'dots', role: 'reference' }],
        caption:
          frame.count > 0 && frame.layout !== 'harmonic'
            ? `Measured: ${PARTIALS.show(frame).caption}`
            : undefined,
      };
    }

    return {
      process() {
        voice.partialLimit = params.harmonics;
        for (let i = 0; i < inlets.features.count; i++) {
          const frame = inlets.features.at(i);
          FEATURES.copy(frame, input);
          if (frame.pitch <= 0) input.gain += params.unpitched > OFF ? params.unpitched : SILENCE;
          moment.time = frame.time / sampleRate;
          voice.inputs.follow(input, moment);
          isBehind = true;
          if (outlets.partials.connected || outlets.noise.connected) catchUp();
          if (outlets.partials.connected)
            PARTIALS.copy(predicted, outlets.partials.push(frame.time, frame.span));
          if (outlets.noise.connected) NOISE.copy(breath, outlets.noise.push(frame.time, frame.span));
        }
        measured.startBlock(clock.now);
        measured.catchUp(clock.now + BLOCK);
      },
      view(display) {
        catchUp();
        return display === 'clusters' ? showClusters() : showHarmonics();
      },
    };
  },
});

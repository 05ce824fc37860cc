import { DEFAULT_SETTINGS, LIMITS } from '../../src/dsp/analysis/settings.ts';
import { type Samples, SILENCE } from '../../src/dsp/core/units.ts';
import { copyFeatures } from '../../src/dsp/frames/features.ts';
import { copyNoise, MAX_NOISE_TERMS } from '../../src/dsp/frames/noise.ts';
import { copyPartials } from '../../src/dsp/frames/partials.ts';
import {
  defineNode,
  extra,
  features,
  noise,
  partials,
  signal,
  spectrumDisplay,
  triggers,
} from '../../src/engine/authoring.ts';
import { Attention } from '../shared/attention.ts';
import { integer } from '../shared/params.ts';
import { rangeParams, weightingParam, windowParams } from './analysis-params.ts';
import { CURVE_DISPLAYS, CURVE_OUTLETS, type Curve, FeatureCurves } from './feature-curves.ts';
import { Listener } from './listener.ts';
import {
  BANDS_DISPLAY,
  BANDS_OUTLET,
  bandsPlot,
  harmonicsPlot,
  noisePlot,
  writeBands,
} from './spectrum-plots.ts';

export default defineNode({
  name: 'analyzer~',
  summary: 'Hears the pitch, loudness and brightness of one voice, and measures its partials and noise.',
  details:
    'Wire features to a model to play another instrument, or partials and noise to sinusoids~ and noise~ to rebuild this one. It follows one note at a time. Pitch is never snapped to a scale, and is held through short doubts. Raising lowest shortens the delay (Jehan 2001, sections 2.1, 2.3 and 2.5).',
  inlets: { in: signal('The sound to analyse.') },
  needs: ['in'],
  outlets: {
    features: features('Pitch, loudness, brightness, noisiness and onset, together.'),
    partials: partials('The measured harmonics.'),
    noise: noise('The spectrum of all that the harmonics leave.'),
    pitch: extra(CURVE_OUTLETS.pitch),
    loudness: extra(CURVE_OUTLETS.loudness),
    brightness: extra(CURVE_OUTLETS.brightness),
    noisiness: extra(CURVE_OUTLETS.noisiness),
    onset: extra(triggers('Fires as a note begins, whether struck or slurred.')),
    bands: extra(BANDS_OUTLET),
  },
  params: {
    ...rangeParams,
    partials: integer({
      ...LIMITS.partials,
      default: DEFAULT_SETTINGS.partials,
      about: 'How many harmonics to measure. Those above them count as noise.',
    }),
    noiseOrder: integer({
      min: 0,
      max: MAX_NOISE_TERMS - 1,
      default: DEFAULT_SETTINGS.noiseOrder,
      about: 'The order of the polynomial that describes the noise.',
    }),
    ...weightingParam,
    ...windowParams,
  },
  displays: {
    ...CURVE_DISPLAYS,
    harmonics: spectrumDisplay('Harmonics'),
    noise: spectrumDisplay('Noise'),
    bands: BANDS_DISPLAY,
  },
  heavy: true,
  create(context) {
    const { outlets } = context;
    const [anyDisplay, harmonicsDisplay, noiseDisplay] = [0, 1, 2].map(() => new Attention(context));
    const spectralOutlets = Object.values(outlets).filter((outlet) => outlet !== outlets.pitch);
    const isConnected = (end: { connected: boolean }): boolean => end.connected;
    const needsSpectrum = (): boolean => anyDisplay.isPaid || spectralOutlets.some(isConnected);
    const listener = new Listener(context, () => outlets.pitch.connected || needsSpectrum(), analyse);
    const { analyzer } = listener;
    const curves = new FeatureCurves(context.sampleRate);
    outlets.loudness.value = SILENCE;

    function analyse(time: Samples, span: Samples): void {
      const heard = analyzer.features;
      analyzer.findPitch(span);
      outlets.pitch.value = heard.pitch;
      if (!needsSpectrum()) return;
      analyzer.findFeatures();
      if (outlets.partials.connected || harmonicsDisplay.isPaid) analyzer.findPartials();
      if (outlets.noise.connected || noiseDisplay.isPaid) analyzer.findNoise();
      if (anyDisplay.isPaid) curves.add(heard, span);

      if (outlets.features.connected) copyFeatures(heard, outlets.features.push(time, span));
      if (outlets.partials.connected) copyPartials(analyzer.partials, outlets.partials.push(time, span));
      if (outlets.noise.connected) copyNoise(analyzer.noise, outlets.noise.push(time, span));
      if (outlets.bands.connected) writeBands(analyzer.bands, outlets.bands.push(time, span));
      if (heard.onset) outlets.onset.push(time);
      outlets.loudness.value = heard.loudness;
      outlets.brightness.value = heard.brightness;
      outlets.noisiness.value = heard.noisiness;
    }

    return {
      process: () => listener.process(),
      latency: () => listener.latency(),
      view(display) {
        anyDisplay.renew();
        if (display === 'harmonics') harmonicsDisplay.renew();
        if (display === 'noise') noiseDisplay.renew();
        if (display === 'harmonics') return harmonicsPlot(analyzer);
        if (display === 'noise') return noisePlot(analyzer);
        return display === 'bands' ? bandsPlot(analyzer) : curves.plot(display as Curve);
      },
    };
  },
});

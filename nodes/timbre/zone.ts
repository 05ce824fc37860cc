import { clamp, type Hertz, semitonesToRatio } from '../../src/dsp/core/units.ts';
import { silentFeatures } from '../../src/dsp/frames/features.ts';
import { BLOCK, defineNode, FEATURES, features, number, value } from '../../src/engine/authoring.ts';
import { logHz } from '../shared/params.ts';
import { displayOf, LOUDNESS_AXIS, PITCH_AXIS, withPreview } from '../shared/plotting.ts';

const GLIDE_SECONDS = 0.03;
const DULLEST: Hertz = 20;
const PITCHES = [50, 4000] as const;
const LOUDNESSES = [-70, 0] as const;
const X_AXIS = { ...PITCH_AXIS, range: PITCHES };
const Y_AXIS = { ...LOUDNESS_AXIS, range: LOUDNESSES };

/** In widths, squared; 0 along a feature that has no width. */
const distance = (offset: number, width: number): number => (width > 0 ? (offset / width) ** 2 : 0);

export default defineNode({
  name: 'zone',
  summary: 'Gives a weight that is 1 at one way of playing and falls away around it.',
  details:
    'Give each timbre a zone in the space of pitch, loudness and brightness, and wire the weights to `morph`: the timbre then follows where you play (Jehan 2001, section 3.3). The weight is ½ at one width from the centre. It never quite reaches 0, so far from every zone the nearest still wins.',
  inlets: { in: features('The playing.') },
  needs: ['in'],
  outlets: { weight: value('From 0 to 1.') },
  params: {
    pitch: logHz({ min: 30, max: 4000, default: 440, about: 'The centre in pitch.' }),
    pitchWidth: number({
      unit: 'semitones',
      min: 0,
      max: 48,
      default: 6,
      about: 'At 0, pitch does not count.',
    }),
    loudness: number({ unit: 'dB', min: -80, max: 0, default: -25, about: 'The centre in loudness.' }),
    loudnessWidth: number({
      unit: 'dB',
      min: 0,
      max: 60,
      default: 0,
      about: 'At 0, loudness does not count.',
    }),
    brightness: logHz({ min: 100, max: 10000, default: 1500, about: 'The centre in brightness.' }),
    brightnessWidth: number({
      unit: 'octaves',
      min: 0,
      max: 4,
      default: 0,
      about: 'At 0, brightness does not count.',
    }),
  },
  displays: { zone: withPreview(displayOf('scatter', 'Zone', X_AXIS, Y_AXIS)) },
  create({ inlets, outlets, params, sampleRate }) {
    const heard = silentFeatures();
    const glide = 1 - Math.exp(-BLOCK / (GLIDE_SECONDS * sampleRate));
    const last = { pitched: false };
    return {
      process() {
        const wasPitched = last.pitched;
        for (let i = 0; i < inlets.in.count; i++) {
          last.pitched = inlets.in.at(i).pitch > 0;
          if (last.pitched) FEATURES.copy(inlets.in.at(i), heard);
        }
        if (heard.pitch === 0) return;
        const octaves = Math.log2(Math.max(heard.brightness, DULLEST) / params.brightness);
        const far =
          distance(12 * Math.log2(heard.pitch / params.pitch), params.pitchWidth) +
          distance(heard.loudness - params.loudness, params.loudnessWidth) +
          distance(octaves, params.brightnessWidth);
        outlets.weight.value += (wasPitched ? glide : 1) * (1 / (1 + far * far) - outlets.weight.value);
      },
      view() {
        const ratio = params.pitchWidth > 0 ? semitonesToRatio(params.pitchWidth) : 1000;
        const reach = params.loudnessWidth || 1000;
        const zone = {
          left: [clamp(params.pitch / ratio, ...PITCHES)],
          right: [clamp(params.pitch * ratio, ...PITCHES)],
          bottom: [clamp(params.loudness - reach, ...LOUDNESSES)],
          top: [clamp(params.loudness + reach, ...LOUDNESSES)],
        };
        const now = { x: last.pitched ? [heard.pitch] : [], y: last.pitched ? [heard.loudness] : [] };
        return {
          caption: `weight ${outlets.weight.value.toFixed(2)}`,
          layers: [
            { mark: params.pitchWidth && params.loudnessWidth ? 'ellipses' : 'boxes', name: 'Zone', ...zone },
            { mark: 'dots', name: 'Input', role: 'now', ...now },
          ],
        };
      },
    };
  },
});

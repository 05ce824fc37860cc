import { defineNode, signal } from '../../src/engine/authoring.ts';
import { rangeParams, windowParams } from './analysis-params.ts';
import { CURVE_DISPLAYS, CURVE_OUTLETS } from './feature-curves.ts';
import { followFeature } from './one-feature.ts';

export default defineNode({
  name: 'brightness~',
  summary: 'Measures how bright a sound is.',
  details:
    'Brightness is the centre of gravity of the spectrum (Jehan 2001, eq. 2.12). Of a pitched sound only the harmonics count, and nothing above 7.5 kHz, so that the level, the room and the sample rate do not change it.',
  inlets: { in: signal('The sound to analyse.') },
  needs: ['in'],
  outlets: { brightness: CURVE_OUTLETS.brightness },
  params: { ...rangeParams, ...windowParams },
  displays: { brightness: CURVE_DISPLAYS.brightness },
  heavy: true,
  create: (context) => followFeature('brightness', context),
});

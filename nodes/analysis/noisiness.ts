import { defineNode, signal } from '../../src/engine/authoring.ts';
import { rangeParams, windowParams } from './analysis-params.ts';
import { CURVE_DISPLAYS, CURVE_OUTLETS } from './feature-curves.ts';
import { followFeature } from './one-feature.ts';

export default defineNode({
  name: 'noisiness~',
  summary: 'Measures how far a sound is from a pure tone.',
  details:
    'Noisiness is the flatness of the Bark bands (Jehan 2001, eq. 2.13 and 2.14). A sine reads 0 and white noise nearly 1. A low, rich note fills every band, and so reads high too.',
  inlets: { in: signal('The sound to analyse.') },
  needs: ['in'],
  outlets: { noisiness: CURVE_OUTLETS.noisiness },
  params: { ...rangeParams, ...windowParams },
  displays: { noisiness: CURVE_DISPLAYS.noisiness },
  heavy: true,
  create: (context) => followFeature('noisiness', context),
});

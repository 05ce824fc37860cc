import { defineNode, signal } from '../../src/engine/authoring.ts';
import { weightingParam, windowParams } from './analysis-params.ts';
import { CURVE_DISPLAYS, CURVE_OUTLETS } from './feature-curves.ts';
import { followFeature } from './one-feature.ts';

export default defineNode({
  name: 'loudness~',
  summary: 'Measures how loud a sound is to the ear.',
  details:
    'The power spectrum is weighted for the ear and added up (Jehan 2001, eq. 2.11). It needs no pitch, so it suits chords and drums too. For a bass, choose a larger size to steady the reading.',
  inlets: { in: signal('The sound to analyse.') },
  needs: ['in'],
  outlets: { loudness: CURVE_OUTLETS.loudness },
  params: { ...weightingParam, ...windowParams },
  displays: { loudness: CURVE_DISPLAYS.loudness },
  heavy: true,
  create: (context) => followFeature('loudness', context),
});

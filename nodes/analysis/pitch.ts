import { defineNode, extra, signal, value } from '../../src/engine/authoring.ts';
import { rangeParams, windowParams } from './analysis-params.ts';
import { CURVE_DISPLAYS, CURVE_OUTLETS } from './feature-curves.ts';
import { followFeature } from './one-feature.ts';

export default defineNode({
  name: 'pitch~',
  summary: 'Follows the pitch of one voice.',
  details:
    'It finds the period by autocorrelation, and refines it by the instantaneous frequencies of the harmonics (Jehan 2001, eq. 2.2). Pitch is never snapped to a scale, and is held through short doubts. This is the pitch of analyzer~, at less cost.',
  inlets: { in: signal('The sound to analyse.') },
  needs: ['in'],
  outlets: {
    pitch: CURVE_OUTLETS.pitch,
    confidence: extra(value('How exactly the sound repeats, from 0 to 1.')),
  },
  params: { ...rangeParams, ...windowParams },
  displays: { pitch: CURVE_DISPLAYS.pitch },
  heavy: true,
  create: (context) => followFeature('pitch', context),
});

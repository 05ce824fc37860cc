import { clamp } from '../../src/dsp/core/units.ts';
import { defineNode, number, text, value } from '../../src/engine/authoring.ts';
import { ANY } from '../shared/arithmetic-params.ts';

export default defineNode({
  name: 'slider',
  summary: 'A number that you move by hand.',
  face: 'slider',
  inlets: {},
  outlets: { out: value('Where the slider stands.') },
  params: {
    value: number({ ...ANY, default: 0.5, about: 'Where the slider stands.' }),
    min: number({ ...ANY, default: 0, about: 'The value at the left end.' }),
    max: number({ ...ANY, default: 1, about: 'The value at the right end.' }),
    unit: text({ default: '', live: true, about: 'Shown after the number.' }),
  },
  create: ({ outlets, params }) => ({
    process() {
      const { min, max } = params;
      outlets.out.value = clamp(params.value, Math.min(min, max), Math.max(min, max));
    },
  }),
});

import { type Axis, defineNode, number, value } from '../../src/engine/authoring.ts';
import { axisOf, displayOf, dotsOf, withPreview } from '../shared/plotting.ts';

const SHARE = { min: 0, max: 1, default: 0.5 };
const sideAxis = (label: string): Axis => axisOf(label, '', [0, 1]);

export default defineNode({
  name: 'pad',
  summary: 'Two numbers that you move with one finger.',
  details: 'Both run from 0 to 1. Put `range` after it to reach other values.',
  face: 'pad',
  inlets: {},
  outlets: { x: value('From left to right.'), y: value('From bottom to top.') },
  params: {
    x: number({ ...SHARE, about: 'From left to right.' }),
    y: number({ ...SHARE, about: 'From bottom to top.' }),
  },
  displays: { position: withPreview(displayOf('scatter', 'Position', sideAxis('x'), sideAxis('y'))) },
  create: ({ outlets, params }) => ({
    process() {
      outlets.x.value = params.x;
      outlets.y.value = params.y;
    },
    view: () => ({ layers: [dotsOf('Position', [params.x], [params.y], 'now')] }),
  }),
});

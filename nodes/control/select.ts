import { defineNode, extra, value } from '../../src/engine/authoring.ts';
import { integer } from '../shared/params.ts';

export default defineNode({
  name: 'select',
  summary: 'Passes one of four numbers.',
  inlets: {
    a: value('Choice 1.'),
    b: value('Choice 2.'),
    c: extra(value('Choice 3.')),
    d: extra(value('Choice 4.')),
  },
  outlets: { out: value('The chosen number.') },
  params: {
    choice: integer({ min: 0, max: 4, default: 1, about: 'Which inlet to pass; 0 holds the last number.' }),
  },
  create({ inlets: { a, b, c, d }, outlets, params }) {
    const inputs = [a, b, c, d];
    return {
      process() {
        if (params.choice > 0) outlets.out.value = inputs[params.choice - 1].value;
      },
    };
  },
});

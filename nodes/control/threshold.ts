import { defineNode, number, triggers, value } from '../../src/engine/authoring.ts';
import { ANY } from '../shared/arithmetic-params.ts';

export default defineNode({
  name: 'threshold',
  summary: 'Triggers when a number rises past a level.',
  converts: [['number', 'trigger']],
  inlets: { in: value('The number to watch.') },
  needs: ['in'],
  outlets: { trigger: triggers('Each rise past the level.'), above: value('1 while it is above, else 0.') },
  params: {
    level: number({ ...ANY, default: 0.5, about: 'The level to pass.' }),
    margin: number({
      min: 0,
      max: ANY.max,
      default: 0,
      about: 'How far below the level it must fall before it can trigger again.',
    }),
  },
  create: ({ inlets, outlets: { trigger, above }, params, clock }) => ({
    process() {
      const isAbove = inlets.in.value > params.level - above.value * params.margin;
      if (isAbove && above.value === 0) trigger.push(clock.now);
      above.value = Number(isAbove);
    },
  }),
});

import type { Samples } from '../../src/dsp/core/units.ts';
import { defineNode, extra, toggle, triggers, value } from '../../src/engine/authoring.ts';

export default defineNode({
  name: 'button',
  summary: 'A trigger at each press, and a switch that each press flips.',
  face: 'button',
  inlets: { press: extra(triggers('Presses it.')) },
  outlets: { trigger: triggers('Each press.'), on: value('1 or 0, flipped by each press.') },
  params: {
    startsOn: toggle({ default: false, about: 'Whether the switch is at 1 when the patch starts.' }),
  },
  create({ inlets, outlets, params, clock }) {
    let pressed = false;
    outlets.on.value = Number(params.startsOn);
    function press(time: Samples): void {
      outlets.trigger.push(time);
      outlets.on.value = 1 - outlets.on.value;
    }
    return {
      receive() {
        pressed = true;
      },
      process() {
        if (pressed) press(clock.now);
        pressed = false;
        for (let i = 0; i < inlets.press.count; i++) press(inlets.press.at(i).time);
      },
    };
  },
});

import { clamp } from '../../src/dsp/core/units.ts';
import { defineNode, extra, number, text, triggers, value } from '../../src/engine/authoring.ts';
import { addressFault, matches } from '../../src/formats/osc/address.ts';
import type { Heard } from '../../src/formats/osc/message.ts';
import { ANY } from '../shared/arithmetic-params.ts';
import { TRACE, Trace } from '../shared/trace.ts';

export default defineNode({
  name: 'osc-receive',
  summary: 'Numbers and triggers from OSC messages, sent by a phone, a sensor or another program.',
  details:
    'Start Timbrel with `--osc-in PORT`, and press Connect OSC. Until a message comes for this address, the display names the last address that it heard. Integers, floats, true, false and numbers written as text all count.',
  device: 'osc',
  inlets: {},
  outlets: {
    value: value('The first argument of the last message.'),
    trigger: triggers('Each message, unless its first argument is 0, as when a button is let go.'),
    second: extra(value('The second argument.')),
    third: extra(value('The third argument.')),
    fourth: extra(value('The fourth argument.')),
  },
  params: {
    address: text({ default: '/timbrel/value', about: 'The OSC address to listen at.' }),
    initial: number({ ...ANY, default: 0, about: 'The value until the first one comes.' }),
  },
  displays: { trace: TRACE },
  create({ outlets, params, sampleRate, clock }) {
    const ends = [outlets.value, outlets.second, outlets.third, outlets.fourth];
    const trace = new Trace(sampleRate);
    const heard = { any: false, value: false, triggers: 0, stray: '' };

    function take({ numbers }: Heard): void {
      heard.any = true;
      heard.value ||= Number.isFinite(numbers[0]);
      heard.triggers += Number(numbers[0] !== 0);
      for (let i = 0; i < ends.length; i++)
        if (Number.isFinite(numbers[i])) ends[i].value = clamp(numbers[i], ANY.min, ANY.max);
    }

    function caption(): string {
      if (heard.any) return `${params.address} ${Number(outlets.value.value.toPrecision(5))}`;
      return heard.stray ? `Heard only ${heard.stray}` : 'Nothing heard yet';
    }

    return {
      receive(messages) {
        for (const message of messages as readonly Heard[]) {
          if (matches(message.address, params.address)) take(message);
          else heard.stray = message.address;
        }
      },
      process() {
        if (!heard.value) outlets.value.value = params.initial;
        // One a block, so that each of a quick run counts downstream, and a flood is over soon.
        if (heard.triggers > 0) outlets.trigger.push(clock.now);
        heard.triggers = clamp(heard.triggers - 1, 0, 16);
        trace.add(outlets.value.value);
      },
      view: () => ({ ...trace.plot(), caption: addressFault(params.address) ?? caption() }),
    };
  },
});

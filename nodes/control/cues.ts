import type { Samples, Seconds } from '../../src/dsp/core/units.ts';
import { defineNode, extra, number, text, toggle, triggers } from '../../src/engine/authoring.ts';
import { LONGEST_GLIDE } from '../../src/engine/compile/cue-list.ts';
import type { CueStep } from '../../src/engine/nodes/node.ts';
import { integer, MIDI_CHANNEL } from '../shared/params.ts';

const [CONTROL_CHANGE, PROGRAM_CHANGE] = [0xb0, 0xc0];
/** A pedal with a travel must come well up before it can go down again. */
const [DOWN, UP] = [64, 32];
/** A switch's contacts bounce, and no foot presses twice as fast as this. */
const BOUNCE: Seconds = 0.1;
const CONTROLLER = { min: 0, max: 119, integer: true };

export default defineNode({
  name: 'cues',
  summary: "Steps through the patch's presets in order, gliding into each, by key, pedal or trigger.",
  details:
    'Store some presets, and add this node. Page Down goes to the next cue and Page Up goes back, as page-turning pedals and clickers do. For a MIDI pedal, connect MIDI; for OSC, wire in `osc-receive`. Numbers glide, and all else changes at once. The perform view shows the present and the next cue large.',
  face: 'cues',
  device: 'midi',
  inlets: {
    next: triggers('Goes to the next cue.'),
    back: extra(triggers('Goes to the cue before.')),
    jump: extra(triggers('Goes to the cue whose number is in `cue`.')),
  },
  outlets: {},
  params: {
    list: text({
      default: '',
      live: true,
      about:
        'The cues, parted by semicolons or lines: a preset, then a comma and its glide in seconds, as in "Calm; Storm, 8; Calm, 2". Left empty, it is every preset in order.',
    }),
    glide: number({
      unit: 's',
      min: 0,
      max: LONGEST_GLIDE,
      default: 2,
      fixed: true,
      about: 'The glide of a cue that has none of its own.',
    }),
    loop: toggle({ default: false, live: true, about: 'Goes on from the last cue to the first.' }),
    cue: integer({ min: 1, max: 999, default: 1, about: 'Where `jump` goes.' }),
    pedal: number({
      ...CONTROLLER,
      default: 64,
      about: 'The MIDI controller that goes on. 64 is the sustain pedal, and 0 is none.',
    }),
    backPedal: number({
      ...CONTROLLER,
      default: 67,
      about: 'The MIDI controller that goes back. 67 is the soft pedal, and 0 is none.',
    }),
    programs: toggle({
      default: false,
      live: true,
      about: 'Lets a MIDI program change choose the cue. The first program is cue 1.',
    }),
    channel: MIDI_CHANNEL,
  },
  create({ inlets, params, sampleRate, clock, stepCues: step }) {
    const held = new Set<number>();
    let restsUntil: Samples = 0;

    function tread(controller: number, position: number, way: CueStep): void {
      if (position < UP) held.delete(controller);
      if (position < DOWN || held.has(controller)) return;
      held.add(controller);
      if (clock.now < restsUntil) return;
      restsUntil = clock.now + BOUNCE * sampleRate;
      step(way);
    }

    return {
      receive(message) {
        const { 0: status, 1: first, 2: second } = message as ArrayLike<number>;
        if (params.channel !== 0 && params.channel !== (status & 15) + 1) return;
        if ((status & 0xf0) === PROGRAM_CHANGE && params.programs) step(first + 1);
        if ((status & 0xf0) !== CONTROL_CHANGE || first === 0) return;
        if (first === params.pedal) tread(first, second, 'next');
        else if (first === params.backPedal) tread(first, second, 'back');
      },
      // The host follows each step with an edit of the patch, so a torrent of triggers is thinned.
      process() {
        const { next, back, jump } = inlets;
        const asked = jump.count > 0 ? jump : next.count > 0 ? next : back;
        const time = asked.count > 0 ? asked.at(0).time : -1;
        if (time < restsUntil) return;
        restsUntil = time + BOUNCE * sampleRate;
        step(asked === jump ? params.cue : asked === next ? 'next' : 'back', time);
      },
    };
  },
});

import { History } from '../../src/dsp/core/history.ts';
import { Phrasing } from '../../src/dsp/timbre/phrasing.ts';
import { BLOCK, defineNode, features, value } from '../../src/engine/authoring.ts';
import { FrameWatch } from '../shared/frame-watch.ts';
import { logSeconds } from '../shared/params.ts';
import { axisOf, overLast } from '../shared/plotting.ts';

const SECONDS_SHOWN = 10;
const POINTS_SHOWN = 100;

export default defineNode({
  name: 'phrasing',
  summary: 'Measures the music: how many notes, how long, and how sharply they start.',
  details:
    'Map one of its numbers to the alpha or a weight of `morph`, and the music itself chooses the timbre: say, a flute for runs and a horn for long notes (Jehan 2001, section 3.3).',
  inlets: { in: features('The playing.') },
  needs: ['in'],
  outlets: {
    density: value('How fast notes come.', 'notes/s'),
    length: value('How long notes last.', 's'),
    attack: value('How long a note takes to reach its level.', 's'),
  },
  params: {
    memory: logSeconds({ min: 0.25, max: 30, default: 2, about: 'The time that is averaged over.' }),
  },
  displays: { density: overLast(SECONDS_SHOWN, 'Density', axisOf('Density', 'notes/s', [0, 8])) },
  create({ inlets, outlets, params, sampleRate, clock }) {
    const phrasing = new Phrasing();
    const watch = new FrameWatch(sampleRate);
    const past = new History(POINTS_SHOWN);
    const stride = BLOCK * Math.round((SECONDS_SHOWN * sampleRate) / POINTS_SHOWN / BLOCK);
    return {
      process() {
        phrasing.memory = params.memory;
        for (let i = 0; i < inlets.in.count; i++) {
          phrasing.span = watch.addedBy(inlets.in.at(i)) / sampleRate;
          phrasing.follow(inlets.in.at(i));
        }
        outlets.density.value = phrasing.density;
        outlets.length.value = phrasing.length;
        outlets.attack.value = phrasing.attack;
        past.next = phrasing.density;
        if (clock.now % stride === 0) past.advance();
      },
      view: () => ({
        caption: `length ${phrasing.length.toFixed(2)} s · attack ${Math.round(1000 * phrasing.attack)} ms`,
        layers: [{ mark: 'line', name: 'Density', y: past.latest().slice() }],
      }),
    };
  },
});

import { Cell } from '../../src/dsp/core/unboxed.ts';
import { Blend } from '../../src/dsp/pca/blend.ts';
import type { TimbreSpace } from '../../src/dsp/pca/space.ts';
import { asset, choice, defineNode, number, partials, spectrumDisplay } from '../../src/engine/authoring.ts';
import { PartialVoices, type VoiceWriter } from '../shared/partial-voices.ts';
import { PERFORMER_INLETS, PERFORMER_OUTLETS, PERFORMER_PARAMS, Performer } from '../shared/performer.ts';
import { PAD_DISPLAY, padPlotter } from './pad-plot.ts';

/** The root of a note's mean energy: an RMS of −22 dBFS. */
const LEVEL = 0.112;

export default defineNode({
  name: 'space-player',
  summary: 'Plays the timbre at a point of a timbre space.',
  details:
    'The notes stand in a ring around their prototype. A point is the prototype plus a mix of the deviations of the two notes that it lies between (Sandell and Martens 1992, section 4), at an even level.',
  face: 'pad',
  inlets: PERFORMER_INLETS,
  outlets: { partials: partials('Frames for `sinusoids~`.'), ...PERFORMER_OUTLETS },
  params: {
    x: number({ min: -1, max: 1, default: 0, about: 'The position across the pad. The prototype is at 0.' }),
    y: number({ min: -1, max: 1, default: 0, about: 'The position up the pad. The prototype is at 0.' }),
    path: choice({
      options: ['straight', 'axes'],
      default: 'straight',
      live: true,
      about: 'Between two points all axes change together, or the first, then the second, and then the rest.',
    }),
    space: asset<TimbreSpace>('space', { about: 'From `timbre-space`.' }),
    ...PERFORMER_PARAMS,
  },
  displays: {
    pad: PAD_DISPLAY,
    partials: spectrumDisplay('Partials'),
  },
  create(context) {
    const { params, outlets, clock } = context;
    const blend = new Blend(params.space);
    const { amplitudes, ratios } = blend;
    const padPlot = padPlotter(params.space, blend.pad);
    const performer = new Performer(params.space.outline, context);
    const place = new Cell();
    const isHarmonic = params.space.members.every((note) =>
      note.ratios.every((r, k) => Math.round(r) === k + 1),
    );
    const layout = isHarmonic ? 'harmonic' : 'free';
    const write: VoiceWriter = (head, frame, first) => {
      place.value = head.place;
      blend.read(place);
      let { bend } = blend;
      for (let k = 0; k < ratios.length; k++) frame.amplitudes[first + k] = LEVEL * head.gain * amplitudes[k];
      if (head.oldShare > 0) {
        place.value = head.oldPlace;
        blend.read(place);
        bend += (blend.bend - bend) * head.oldShare;
        for (let k = 0; k < ratios.length; k++)
          frame.amplitudes[first + k] += LEVEL * head.oldGain * amplitudes[k];
      }
      for (let k = 0; k < ratios.length; k++) frame.frequencies[first + k] = head.pitch * bend * ratios[k];
      frame.pitch = head.pitch * bend;
    };
    const voices = new PartialVoices(performer, outlets.partials, params, ratios.length, layout, write);
    return {
      process() {
        if (outlets.partials.connected) blend.moveTo(params);
        voices.process(clock.now);
      },
      view(display) {
        blend.moveTo(params);
        return display === 'pad' ? padPlot(params.x, params.y) : voices.plot();
      },
      ...performer.timing(),
    };
  },
});

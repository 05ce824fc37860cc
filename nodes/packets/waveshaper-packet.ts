import { unboxed } from '../../src/dsp/core/unboxed.ts';
import { clamp } from '../../src/dsp/core/units.ts';
import { DrawnPacket } from '../../src/dsp/packets/drawn-packet.ts';
import { addShaped } from '../../src/dsp/packets/packet-oscillators.ts';
import {
  HIGHEST_INDEX,
  HOME_INDEX,
  LOWEST_INDEX,
  MOST_HARMONICS,
  Shaper,
} from '../../src/dsp/packets/shaper.ts';
import type { WaveshaperFit } from '../../src/dsp/packets/waveshaper-fit.ts';
import { BLOCK, choice, defineNode, list, number, optionalAsset } from '../../src/engine/authoring.ts';
import { logHz } from '../shared/params.ts';
import { MOST_VOICES, PERFORMER_INLETS } from '../shared/performer.ts';
import { PACKET_OUTLETS, PACKET_PARAMS, PacketVoices, STEADY_FIT } from './packet-voices.ts';
import { SHAPER_DISPLAYS, ShaperPlots } from './shaper-plots.ts';

/** Each packet is a pulse train. The golden ratio spreads their pulses over the period, which lowers the peak. */
const STAGGER = 0.618;

export default defineNode({
  name: 'waveshaper-packet',
  summary: 'Shapes a sine into a packet of harmonics, and shifts it to its place in the spectrum.',
  details:
    'A sine, scaled by the index, goes through a polynomial that gives the wanted spectrum at an index of 0.5. Its energy is corrected, and single-sideband modulation moves it up (Kronland-Martinet and Guillemain 1993, section IV.2). With a `fit` it plays a recorded note, one shaper for each packet, by the rule chosen in `waveshaper-fit`. Without, it plays the spectrum drawn on the box. In the valid range, no harmonic changes sign and the centroid C(I) is monotone.',
  face: 'bars',
  inlets: PERFORMER_INLETS,
  outlets: PACKET_OUTLETS,
  params: {
    pitch: logHz({ min: 20, max: 5000, default: 220, about: 'Of a drawn packet, until a key is played.' }),
    index: number({
      min: LOWEST_INDEX,
      max: HIGHEST_INDEX,
      default: HOME_INDEX,
      log: true,
      about: 'How hard the shaper is driven. At 0.5 it gives the drawn spectrum, or the fitted note.',
    }),
    shift: number({
      unit: 'harmonics',
      min: 0,
      max: 64,
      default: 0,
      about: 'Moves a drawn packet up. A fraction makes it inharmonic.',
    }),
    shaper: choice({
      options: ['chebyshev', 'one-sided'],
      default: 'chebyshev',
      about: 'The kind of shaper for a drawn packet.',
    }),
    spectrum: list({
      min: 0,
      max: 1,
      maxLength: MOST_HARMONICS,
      default: [0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1],
      live: true,
      about: 'The amplitudes of a drawn packet. Only their proportions count.',
    }),
    fit: optionalAsset<WaveshaperFit>('waveshapers', {
      about: 'A note from `waveshaper-fit`, to play in place of the drawn packet.',
    }),
    ...PACKET_PARAMS,
  },
  displays: SHAPER_DISPLAYS,
  create(context) {
    const { params, sampleRate } = context;
    const { fit } = params;
    const drawn = new DrawnPacket(params.shaper, params.spectrum, MOST_VOICES, BLOCK / sampleRate);
    const shapers = fit?.packets.map(({ spectrum }) => new Shaper().design(fit.shaper, spectrum)) ?? [
      drawn.shaper,
    ];
    const placements = fit?.packets.map(({ shift, spacing }, l) =>
      unboxed({
        shift,
        spacing,
        drivePhase: STAGGER * l,
        shiftPhase: 0.25,
      }),
    );
    const voices = new PacketVoices(fit ?? STEADY_FIT, context, {
      adjust(stretch) {
        const factor = fit ? params.index / HOME_INDEX : params.index;
        stretch.nextIndex = clamp(stretch.nextIndex * factor, LOWEST_INDEX, HIGHEST_INDEX);
      },
      add: (out, stretch, l, voice) =>
        addShaped(out, stretch, shapers[l], placements ? placements[l] : drawn.place(voice, stretch)),
    });
    const plots = new ShaperPlots();
    return {
      process() {
        if (!fit) {
          drawn.shift = params.shift;
          drawn.glideTo(params.spectrum);
          voices.performer.ownPitch = params.pitch;
        }
        voices.process();
      },
      view: (display) =>
        plots.plot(display, shapers[voices.shown], fit ? voices.latest[voices.shown] : params.index),
      ...voices.performer.timing(),
    };
  },
});

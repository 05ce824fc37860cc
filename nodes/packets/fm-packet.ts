import { type FmFit, fmSpectrum } from '../../src/dsp/packets/fm-fit.ts';
import { addModulated } from '../../src/dsp/packets/packet-oscillators.ts';
import { asset, defineNode, number } from '../../src/engine/authoring.ts';
import { PERFORMER_INLETS } from '../shared/performer.ts';
import { axisOf, displayOf } from '../shared/plotting.ts';
import { PACKET_OUTLETS, PACKET_PARAMS, PacketVoices } from './packet-voices.ts';

const HARMONIC_AXIS = axisOf('Frequency', '× pitch');
const HEIGHT_AXIS = axisOf('Amplitude', '', [0, 1.2]);

export default defineNode({
  name: 'fm-packet',
  summary: 'Plays a note with one FM oscillator for each packet.',
  details:
    'Each carrier lies on a partial, and is modulated at the distance between partials (Kronland-Martinet and Guillemain 1993, section IV.3). On high notes the index narrows, so that no sideband aliases.',
  inlets: PERFORMER_INLETS,
  outlets: PACKET_OUTLETS,
  params: {
    fit: asset<FmFit>('modulators', { about: 'A note from `fm-fit`.' }),
    depth: number({
      unit: '×',
      min: 0,
      max: 3,
      default: 1,
      about: 'Multiplies every index. At 0 only the carriers are left.',
    }),
    ...PACKET_PARAMS,
  },
  displays: { sidebands: displayOf('spectrum', 'Sidebands of one packet', HARMONIC_AXIS, HEIGHT_AXIS) },
  create(context) {
    const { params } = context;
    const { packets } = params.fit;
    const voices = new PacketVoices(params.fit, context, {
      adjust(stretch) {
        stretch.nextIndex *= params.depth;
      },
      add: (out, stretch, l) => addModulated(out, stretch, packets[l]),
    });
    return {
      process: () => voices.process(),
      view() {
        const { carrier, modulator } = packets[voices.shown];
        const index = voices.latest[voices.shown];
        const y = fmSpectrum(carrier / modulator, index).map(Math.abs);
        const x = y.map((_, i) => carrier + (i - (y.length - 1) / 2) * modulator);
        const range = [Math.max(0, carrier - 7 * modulator), carrier + 7 * modulator] as const;
        return {
          caption: `carrier ${Number(carrier.toFixed(2))} · index ${index.toFixed(2)}`,
          x: { ...HARMONIC_AXIS, range },
          layers: [{ mark: 'stems', name: 'Sidebands', x, y }],
        };
      },
      ...voices.performer.timing(),
    };
  },
});

import { TAU } from '../../src/dsp/core/units.ts';
import { StiffString } from '../../src/dsp/laguerre/stiff-string.ts';
import { modeAngle } from '../../src/dsp/laguerre/waveguide.ts';
import { Voices } from '../../src/dsp/notes/voices.ts';
import {
  BLOCK,
  defineNode,
  type Note,
  notes,
  number,
  type Plot,
  signal,
} from '../../src/engine/authoring.ts';
import { axisOf, displayOf, dotsOf, lineOf } from '../shared/plotting.ts';
import { splitBlock } from '../shared/split-block.ts';
import { describeB } from './map-plot.ts';

const VOICES = 12;
const SHOWN_MODES = 32;
const MODE_AXIS = axisOf('Mode', '', [0, SHOWN_MODES + 1]);
const SHARE = { min: 0, max: 1, stepped: true };
const TIME = { unit: 's', log: true };

function modesPlot({ guide: { sections, b }, pitch }: StiffString, sampleRate: number): Plot {
  const x = Array.from({ length: Math.min(SHOWN_MODES, (sections - 1) >> 1) }, (_, k) => k + 1);
  const y = x.map((mode) => (modeAngle(mode, sections, b) * sampleRate) / TAU);
  const harmonics = x.map((mode) => mode * pitch);
  return {
    caption: `P = ${sections} · ${describeB(b)}`,
    layers: [lineOf('Harmonics', x, harmonics, 'reference'), dotsOf('Modes', x, y)],
  };
}

export default defineNode({
  name: 'stiff-string~',
  summary: 'A struck string whose stiffness spreads its partials, from a guitar through a piano to a bar.',
  details:
    'A waveguide whose P delays are all-passes, so that high frequencies come round sooner. Its modes satisfy P·θ(ω) = 2πk (Evangelista and Cavaliere 1998, figure 3). The stiffness chooses P, and b is then set so that the fundamental is in tune. It plays twelve notes at once, from 16 Hz up, and follows pitch bend. Stiffness, hardness and position act from the next note.',
  inlets: { notes: notes('What to play.') },
  needs: ['notes'],
  outlets: { out: signal('The strings.') },
  params: {
    stiffness: number({
      ...SHARE,
      default: 0.3,
      about: 'Partial k lies near k·√(1 + B·k²) with B = 0.05 × stiffness⁴. 0 is harmonic, and 0.3 a piano.',
    }),
    decay: number({
      ...TIME,
      min: 0.1,
      max: 30,
      default: 5,
      about: 'How long the fundamental of a held note takes to fall 60 dB.',
    }),
    damping: number({ min: 0, max: 1, default: 0.1, about: 'How much sooner the high partials die.' }),
    hardness: number({ ...SHARE, default: 0.7, about: 'A harder hammer, like a harder blow, is brighter.' }),
    position: number({
      min: 0.02,
      max: 0.5,
      default: 0.12,
      stepped: true,
      about: 'Where the string is struck, as a share of its length. 0.5 leaves out the even partials.',
    }),
    release: number({
      ...TIME,
      min: 0.02,
      max: 30,
      default: 0.4,
      about: 'How long the damper takes to bring a note down 60 dB.',
    }),
  },
  displays: { modes: displayOf('scatter', 'Modes of the last note', MODE_AXIS, axisOf('Frequency', 'Hz')) },
  heavy: true,
  create({ inlets, outlets, params, sampleRate, clock }) {
    const voices = new Voices(VOICES);
    // A voice has a second string, so that the note it gives up can fade while the new one starts.
    const strings = voices.all.map(() => new StiffString(sampleRate, params, BLOCK));
    const displaced = voices.all.map(() => new StiffString(sampleRate, params, BLOCK));
    let newest: StiffString | undefined;

    function sound(from: number, to: number): void {
      const out = outlets.out.samples;
      for (let v = 0; v < VOICES; v++) {
        const voice = voices.all[v];
        if (strings[v].life > 0) strings[v].pitch = voice.pitch;
        const state = voice.held ? 'held' : 'released';
        if (outlets.out.connected) {
          strings[v].add(out, from, to, state);
          displaced[v].add(out, from, to, 'displaced');
        } else {
          if (strings[v].life > 0) strings[v].skip(to - from, state);
          displaced[v].life = 0;
        }
      }
    }

    function hear(note: Readonly<Note>): void {
      const voice = voices.play(note);
      if (!voice) return;
      const fresh = displaced[voice.index];
      displaced[voice.index] = strings[voice.index];
      strings[voice.index] = fresh;
      fresh.strike(voice.pitch, voice.velocity);
      if (fresh.life > 0) newest = fresh;
    }

    return {
      process() {
        outlets.out.samples.fill(0);
        splitBlock(inlets.notes, clock, sound, hear);
      },
      view: () => (newest ? modesPlot(newest, sampleRate) : { layers: [], caption: 'Play a note' }),
      tail: () => Math.min(params.decay, params.release),
    };
  },
});

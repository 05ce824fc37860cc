import { Cell, unboxed } from '../../src/dsp/unboxed.ts';
import { clamp, dbToGain, gainToDb, lerp, powerToDb, type Seconds } from '../../src/dsp/units.ts';
import { BLOCK, choice, defineNode, signal, toggle } from '../../src/engine/authoring.ts';
import { Crossfader } from '../shared/crossfader.ts';
import { measurePower } from '../shared/level-meter.ts';

const FADE: Seconds = 0.02;
/** Long, so that the match does not pump. */
const MEMORY: Seconds = 4;
const MOST_CORRECTION = dbToGain(24);
/** While either side has less power than this, the match stays as it is. */
const QUIET = 1e-8;

export default defineNode({
  name: 'ab~',
  summary: 'Compares two sounds fairly: at the same level and, if you like, blind.',
  details:
    'The louder of two sounds nearly always seems the better, so `b` is brought to the power of `a` over the last few seconds, by up to 24 dB. Turning `blind` on tosses a coin for which is which. Listen to both, decide, and turn it off to be told.',
  inlets: { a: signal('The first sound, which keeps its level.'), b: signal('The second sound.') },
  outlets: { out: signal('The one that you hear.') },
  params: {
    hear: choice({ options: ['a', 'b'], default: 'a', live: true, about: 'Which to listen to.' }),
    match: toggle({ default: true, live: true, about: 'Matches the levels.' }),
    blind: toggle({ default: false, live: true, about: 'Hides which is which.' }),
  },
  displays: {
    levels: {
      kind: 'meter',
      title: 'Levels of a and b',
      x: { label: 'Side', unit: '' },
      y: { label: 'RMS', unit: 'dB', range: [-60, 0] },
    },
  },
  create({ inlets, outlets, params, sampleRate, random }) {
    const matched = { samples: new Float32Array(BLOCK) };
    const sides = [inlets.a, matched];
    const fader = new Crossfader(2);
    fader.length = FADE * sampleRate;
    const [a, b] = [new Cell(), new Cell()];
    const heard = unboxed({ powerA: 0, powerB: 0, blocks: 0, gain: 1 });
    const test = { blind: false, swapped: false, verdict: '' };

    function matchLevels(): void {
      measurePower(inlets.a.samples, a);
      measurePower(inlets.b.samples, b);
      if (a.value > QUIET && b.value > QUIET) {
        heard.blocks = Math.min(heard.blocks + 1, (MEMORY * sampleRate) / BLOCK);
        heard.powerA += (a.value - heard.powerA) / heard.blocks;
        heard.powerB += (b.value - heard.powerB) / heard.blocks;
      }
      const wanted = params.match && heard.blocks > 0 ? Math.sqrt(heard.powerA / heard.powerB) : 1;
      const from = heard.gain;
      heard.gain = lerp(
        from,
        clamp(wanted, 1 / MOST_CORRECTION, MOST_CORRECTION),
        BLOCK / (2 * FADE * sampleRate),
      );
      if (!outlets.out.connected) return;
      for (let i = 0; i < BLOCK; i++)
        matched.samples[i] = inlets.b.samples[i] * lerp(from, heard.gain, (i + 1) / BLOCK);
    }

    return {
      process() {
        // Tossed in every block, so that the result hangs on when you ask and not on the seed alone.
        const coin = random.next() < 0.5;
        if (params.blind !== test.blind) {
          test.verdict = test.swapped ? 'They were swapped' : 'They were not swapped';
          test.blind = params.blind;
          test.swapped = params.blind && coin;
        }
        matchLevels();
        fader.mix(sides, Number((params.hear === 'b') !== test.swapped), outlets.out);
      },
      view() {
        const levels = test.blind ? [Number.NaN, Number.NaN] : [heard.powerA, heard.powerB].map(powerToDb);
        const caption = test.blind
          ? 'Blind'
          : test.verdict || `b moved by ${gainToDb(heard.gain).toFixed(1).replace('-', '−')} dB`;
        return { layers: [{ mark: 'bars', name: 'Level', y: levels, labels: ['a', 'b'] }], caption };
      },
    };
  },
});

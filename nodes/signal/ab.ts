import { gainToDb, lerp, powerToDb, type Seconds } from '../../src/dsp/core/units.ts';
import { LevelMatch } from '../../src/dsp/effects/level-match.ts';
import { BLOCK, choice, defineNode, signal, toggle } from '../../src/engine/authoring.ts';
import { Crossfader } from '../shared/crossfader.ts';
import { axisOf, decibels, displayOf } from '../shared/plotting.ts';

const FADE: Seconds = 0.02;

export default defineNode({
  name: 'ab~',
  summary: 'Compares two sounds fairly: at the same level and, if you like, blind.',
  details:
    'The louder of two sounds nearly always seems the better, so `b` is brought to the power of `a` over the last few seconds, by up to 24 dB. If it starts late or fades in, its peaks are held to those of `a`. Turning `blind` on tosses a coin for which is which. Listen to both, decide, and turn it off to be told.',
  inlets: { a: signal('The first sound, which keeps its level.'), b: signal('The second sound.') },
  needs: [['a', 'b']],
  outlets: { out: signal('The one that you hear.') },
  params: {
    hear: choice({ options: ['a', 'b'], default: 'a', live: true, about: 'Which to listen to.' }),
    match: toggle({ default: true, live: true, about: 'Matches the levels.' }),
    blind: toggle({ default: false, live: true, about: 'Hides which is which.' }),
  },
  displays: {
    levels: displayOf('meter', 'Levels of a and b', axisOf('Side'), axisOf('RMS', 'dB', [-60, 0])),
  },
  create({ inlets, outlets, params, sampleRate, random }) {
    const matched = { samples: new Float32Array(BLOCK) };
    const sides = [inlets.a, matched];
    const fader = new Crossfader(2);
    fader.length = FADE * sampleRate;
    const match = new LevelMatch(sampleRate);
    const test = { blind: false, swapped: false, verdict: '' };

    function matchLevels(): void {
      match.hear(inlets.a.samples, inlets.b.samples, params.match);
      if (!outlets.out.connected) return;
      const { from, to } = match;
      for (let i = 0; i < BLOCK; i++)
        matched.samples[i] = inlets.b.samples[i] * lerp(from, to, (i + 1) / BLOCK);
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
        const levels = test.blind ? [Number.NaN, Number.NaN] : [match.a.power, match.b.power].map(powerToDb);
        const caption = test.blind ? 'Blind' : test.verdict || `b moved by ${decibels(gainToDb(match.to))}`;
        return { layers: [{ mark: 'bars', name: 'Level', y: levels, labels: ['a', 'b'] }], caption };
      },
    };
  },
});

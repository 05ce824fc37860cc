import { unboxed } from '../../src/dsp/core/unboxed.ts';
import type { NoiseEnvelope } from '../../src/dsp/frames/noise.ts';
import { noPartials, type Partials } from '../../src/dsp/frames/partials.ts';
import { FreeMorph } from '../../src/dsp/timbre/free-morph.ts';
import { evenOut, morphByIndex, morphNoise, pairByIndex } from '../../src/dsp/timbre/morph.ts';
import {
  defineNode,
  extra,
  NOISE,
  noise,
  number,
  PARTIALS,
  partials,
  partialsSeries,
  spectrumDisplay,
  type Timed,
  toggle,
  value,
} from '../../src/engine/authoring.ts';
import { FramePair } from './frame-pair.ts';

/** A side that sends nothing leaves the other's harmonics as harmonics. */
const TONES = { ...PARTIALS, make: () => noPartials('harmonic') };

export default defineNode({
  name: 'morph',
  summary: 'Blends two timbres partial by partial, so that one voice is heard, not two.',
  details:
    'Levels are blended in dB, for the partials and for the noise (Jehan 2001, eq. 3.1). Harmonics are paired by number. Any other partials are paired by nearness in frequency, after two pitched sounds are brought to one pitch; a partial with no partner within an octave fades. To blend more than two timbres, give each a weight, and chain one morph into the next with its `weight` outlet: every timbre then counts by its share of all the weights.',
  inlets: {
    a: partials('The first timbre.'),
    noiseA: noise('Its noise.'),
    b: partials('The second timbre.'),
    noiseB: noise('Its noise.'),
    weightA: extra(value('How much the first timbre counts. While a weight is wired, alpha is not used.')),
    weightB: extra(value('How much the second timbre counts. A weight that is not wired is 1.')),
  },
  needs: { partials: [['a', 'b']], noise: [['noiseA', 'noiseB']] },
  outlets: {
    partials: partials('The blend.'),
    noise: noise('Its noise.'),
    weight: extra(value('Both weights added, for the next morph in a chain.')),
  },
  params: {
    alpha: number({ min: 0, max: 1, default: 0.5, about: '1 is all a; 0 is all b.' }),
    even: toggle({
      default: true,
      live: true,
      about:
        'Makes up the loudness that a blend of unlike spectra loses. Off, it is the equation as printed.',
    }),
  },
  displays: { partials: spectrumDisplay('Both timbres and their blend') },
  create({ inlets, outlets, params, sampleRate, clock }) {
    const tones = new FramePair(TONES, inlets.a, inlets.b, sampleRate);
    const noises = new FramePair(NOISE, inlets.noiseA, inlets.noiseB, sampleRate);
    const shown = noPartials();
    const mix = unboxed({ alpha: params.alpha });
    const free = new FreeMorph(sampleRate);

    function blendTones(a: Partials, b: Partials, blend: Partials, pairs: FreeMorph, span: number): void {
      if (pairByIndex(a, b)) morphByIndex(a, b, mix, blend);
      else pairs.blend(a, b, mix, span, blend);
      if (params.even) evenOut(a, b, mix, blend);
    }

    function sendTones(a: Partials, b: Partials, { time, span }: Timed): void {
      if (outlets.partials.connected) blendTones(a, b, outlets.partials.push(time, span), free, span);
    }

    function sendNoises(a: NoiseEnvelope, b: NoiseEnvelope, { time, span }: Timed): void {
      if (outlets.noise.connected) morphNoise(a, b, mix, outlets.noise.push(time, span));
    }

    return {
      process() {
        const { weightA, weightB } = inlets;
        const a = weightA.connected ? Math.max(0, weightA.value) : 1;
        const b = weightB.connected ? Math.max(0, weightB.value) : 1;
        if (!weightA.connected && !weightB.connected) mix.alpha = params.alpha;
        else if (a + b > 0) mix.alpha = a / (a + b);
        outlets.weight.value = a + b;
        tones.follow(clock.now, sendTones);
        noises.follow(clock.now, sendNoises);
      },
      view() {
        const [a, b] = [tones.a.frame, tones.b.frame];
        // With pairs of its own, so that looking does not change the sound.
        blendTones(a, b, shown, new FreeMorph(sampleRate), 0);
        return {
          caption: `${Math.round(100 * mix.alpha)}% a`,
          layers: [
            { ...partialsSeries('a', a), mark: a.layout === 'harmonic' ? 'line' : 'dots', role: 'reference' },
            { ...partialsSeries('b', b), mark: 'dots', role: 'reference' },
            partialsSeries('Blend', shown),
          ],
        };
      },
    };
  },
});

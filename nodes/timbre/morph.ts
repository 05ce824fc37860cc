import { unboxed } from '../../src/dsp/core/unboxed.ts';
import { gainToDb } from '../../src/dsp/core/units.ts';
import type { NoiseEnvelope } from '../../src/dsp/frames/noise.ts';
import { noPartials, type Partials } from '../../src/dsp/frames/partials.ts';
import { evenOut, morphNoise, morphPartials } from '../../src/dsp/timbre/morph.ts';
import {
  defineNode,
  extra,
  NOISE,
  noise,
  number,
  PARTIALS,
  partials,
  type Series,
  spectrumDisplay,
  type Timed,
  toggle,
  value,
} from '../../src/engine/authoring.ts';
import { FramePair } from './frame-pair.ts';

const seriesOf = (name: string, { count, frequencies, amplitudes }: Partials): Omit<Series, 'mark'> => ({
  name,
  x: frequencies.slice(0, count),
  y: amplitudes.slice(0, count).map(gainToDb),
});

export default defineNode({
  name: 'morph',
  summary: 'Blends two timbres partial by partial, so that one voice is heard, not two.',
  details:
    'Levels are blended in dB, for the partials and for the noise (Jehan 2001, eq. 3.1). To blend more than two timbres, give each a weight, and chain one morph into the next with its `weight` outlet: every timbre then counts by its share of all the weights.',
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
    const tones = new FramePair(PARTIALS, inlets.a, inlets.b, sampleRate);
    const noises = new FramePair(NOISE, inlets.noiseA, inlets.noiseB, sampleRate);
    const shown = noPartials();
    const mix = unboxed({ alpha: params.alpha });

    function blendTones(a: Partials, b: Partials, blend: Partials): void {
      morphPartials(a, b, mix, blend);
      if (params.even) evenOut(a, b, mix, blend);
    }

    function sendTones(a: Partials, b: Partials, { time, span }: Timed): void {
      if (outlets.partials.connected) blendTones(a, b, outlets.partials.push(time, span));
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
        blendTones(tones.a.frame, tones.b.frame, shown);
        return {
          caption: `${Math.round(100 * mix.alpha)}% a`,
          layers: [
            { mark: 'line', role: 'reference', ...seriesOf('a', tones.a.frame) },
            { mark: 'dots', role: 'reference', ...seriesOf('b', tones.b.frame) },
            { mark: 'stems', ...seriesOf('Blend', shown) },
          ],
        };
      },
    };
  },
});

import { Cell } from '../../src/dsp/core/unboxed.ts';
import { type Decibels, SILENCE } from '../../src/dsp/core/units.ts';
import {
  MAX_NOISE_TERMS,
  NOISE_AXIS_TOP,
  type NoiseEnvelope,
  silentNoise,
} from '../../src/dsp/frames/noise.ts';
import { NoiseSynth } from '../../src/dsp/synthesis/noise-synth.ts';
import { BLOCK, defineNode, NOISE, noise, signal, spectrumDisplay } from '../../src/engine/authoring.ts';
import { FrameWatch } from '../shared/frame-watch.ts';
import { gainParam } from '../shared/gain-curve.ts';
import { integer } from '../shared/params.ts';
import { gainOf } from './output-gain.ts';

/** Soft enough not to startle someone who pulls the cable. */
const WHITE_LEVEL: Decibels = -26;
const SILENT = new Cell();

export default defineNode({
  name: 'noise~',
  summary: 'Plays noise with a given spectrum, or white noise if it is given none.',
  details:
    'The spectrum is a polynomial over frequency, and the phases are random (Jehan 2001, section 2.3). It supplies the breath and bow that partials leave out. With nothing wired in, it is white noise at −26 dB.',
  inlets: { noise: noise('The spectrum of the noise.') },
  outlets: { out: signal('The noise.') },
  params: {
    gain: gainParam(24),
    order: integer({
      min: 0,
      max: MAX_NOISE_TERMS - 1,
      default: MAX_NOISE_TERMS - 1,
      about: 'The highest order of the polynomial that is played. A low one smooths the spectrum.',
    }),
  },
  displays: { spectrum: spectrumDisplay('Noise spectrum') },
  create({ inlets, outlets, params, sampleRate, clock, random }) {
    const synth = new NoiseSynth(sampleRate, random);
    const watch = new FrameWatch(sampleRate);
    const playing = silentNoise();
    /** The gain that white noise is playing at, or NaN. */
    const white = new Cell(Number.NaN);
    const flat = silentNoise();
    flat.coefficients[0] = WHITE_LEVEL;

    function playWhite(): void {
      if (white.value === params.gain) return;
      white.value = params.gain;
      synth.grains.ceiling = sampleRate;
      synth.glideTo(flat, gainOf(params), clock.now === 0 ? 1 : watch.fade);
    }

    function take(frame: Readonly<NoiseEnvelope>): void {
      NOISE.copy(frame, playing);
      if (params.order < MAX_NOISE_TERMS - 1) playing.coefficients.fill(0, params.order + 1);
    }

    function play(): void {
      const out = outlets.out.samples;
      let done = 0;
      for (let i = 0; i < inlets.noise.count; i++) {
        const frame = inlets.noise.at(i);
        synth.render(out, done, frame.time - clock.now);
        done = frame.time - clock.now;
        take(frame);
        synth.grains.ceiling = NOISE_AXIS_TOP;
        synth.glideTo(playing, playing.coefficients[0] > SILENCE ? gainOf(params) : SILENT, watch.saw(frame));
      }
      synth.render(out, done, BLOCK);
    }

    /** Keeps only what the display needs. */
    function rest(): void {
      synth.stop();
      white.value = Number.NaN;
      if (inlets.noise.count === 0) return;
      const newest = inlets.noise.at(inlets.noise.count - 1);
      take(newest);
      watch.saw(newest);
    }

    return {
      process() {
        const frames = inlets.noise;
        const lapsed = frames.count === 0 && watch.lapsed(clock.now);
        if (!frames.connected) {
          if (outlets.out.connected) playWhite();
        } else if (lapsed || !Number.isNaN(white.value)) {
          white.value = Number.NaN;
          playing.coefficients.fill(0)[0] = SILENCE;
          synth.fadeOut(watch.fade);
        }
        if (outlets.out.connected) play();
        else rest();
      },
      view: () => NOISE.show(inlets.noise.connected ? playing : flat),
    };
  },
});

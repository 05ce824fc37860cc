import { Adsr, approach } from '../../src/dsp/control/adsr.ts';
import { unboxed } from '../../src/dsp/core/unboxed.ts';
import {
  type Decibels,
  keyToHz,
  NEPERS_PER_DECIBEL,
  type Samples,
  type Seconds,
  SILENCE,
  TAU,
  TINY,
} from '../../src/dsp/core/units.ts';
import { copyFeatures, silentFeatures } from '../../src/dsp/frames/features.ts';
import { Voices } from '../../src/dsp/notes/voices.ts';
import { BLOCK, choice, defineNode, features, type Note, notes, number } from '../../src/engine/authoring.ts';
import { CURVE_DISPLAYS, FeatureCurves } from '../analysis/feature-curves.ts';
import { adsrParams } from '../shared/adsr-params.ts';
import { FrameClock, HOP } from '../shared/frame-clock.ts';
import { logHz, logMs, TRANSPOSITION } from '../shared/params.ts';

/** Instruments get brighter as they get louder, by about this many octaves a decibel. */
const BRIGHTENING = 1 / 30;
/** And with the pitch, by half an octave an octave. */
const TRACKING = 1 / 24;
/** A bow or a lip that moves the pitch moves the level too, by this much a semitone. */
const TREMOLO: Decibels = 3;
/** How long a change of touch takes. */
const TOUCH_TIME: Seconds = 0.06;

export default defineNode({
  name: 'performer',
  summary: 'Turns notes into pitch, loudness and brightness, so that a keyboard can play any model.',
  details:
    'It plays one note at a time, and slurs notes that overlap; for chords, put it in a `poly`. Louder playing is brighter, and vibrato sets in once a note has been held. Wire it to `cwm-predict`, through `rescale` to suit its range to the model.',
  converts: [['notes', 'features']],
  inlets: { notes: notes('The notes, with their bends and pressure.') },
  needs: ['notes'],
  outlets: { features: features('How they are played.') },
  params: {
    loudness: number({ unit: 'dB', min: -60, max: 0, default: -14, about: 'That of the hardest touch.' }),
    dynamics: number({
      unit: 'dB',
      min: 0,
      max: 60,
      default: 24,
      about: 'How much softer the lightest touch is.',
    }),
    brightness: logHz({
      min: 200,
      max: 8000,
      default: 1800,
      about: 'That of the A above middle C, at the hardest touch.',
    }),
    noisiness: number({ min: 0, max: 1, default: 0.05, about: 'How breathy the tone is.' }),
    ...adsrParams({ attack: 50, decay: 600, sustain: 0.8, release: 300 }),
    glide: logMs({ min: 1, max: 2000, default: 40, about: 'The time to slide between slurred notes.' }),
    vibrato: number({
      unit: 'cents',
      min: 0,
      max: 100,
      default: 14,
      about: 'How far the pitch swings each way.',
    }),
    vibratoRate: number({ unit: 'Hz', min: 0.5, max: 12, default: 5.5, about: 'How fast it swings.' }),
    vibratoDelay: logMs({ min: 1, max: 3000, default: 500, about: 'How long it takes to grow.' }),
    pressure: choice({
      options: ['adds', 'replaces'],
      default: 'adds',
      live: true,
      about: 'Aftertouch adds to the velocity. A breath controller should replace it.',
    }),
    transpose: number({ ...TRANSPOSITION, about: 'Moves the pitch.' }),
  },
  displays: {
    pitch: CURVE_DISPLAYS.pitch,
    loudness: CURVE_DISPLAYS.loudness,
    brightness: CURVE_DISPLAYS.brightness,
  },
  create({ inlets, outlets, params, sampleRate, clock }) {
    const step = HOP / sampleRate;
    const touchShare = approach(TOUCH_TIME, step);
    const silence = silentFeatures();
    const keys = new Voices();
    const adsr = new Adsr(step);
    const curves = new FeatureCurves(sampleRate);
    /** At the end of the newest frame, and at its start. */
    const now = unboxed({ key: 60, touch: 0, aim: 0, age: 0, phase: 0, onset: false });
    const before = unboxed({ key: 60, touch: 0, level: 0, wasRising: false });
    const frames = new FrameClock(inlets.notes, clock, HOP, hear);
    let voice = keys.all[0];
    let isAhead = false;

    /** Finds the touch to head for. */
    function feel(): void {
      const { velocity, pressure } = voice;
      now.aim = params.pressure === 'adds' ? velocity + (1 - velocity) * pressure : pressure;
    }

    /** Goes back to where the receiver has got to, on its glide to a frame that is cut short. */
    function takeBack(): void {
      const share = frames.cut / HOP;
      now.key += (before.key - now.key) * share;
      now.touch += (before.touch - now.touch) * share;
      now.age -= step * share;
      now.phase -= params.vibratoRate * step * share;
      // A peak that has been reached stands, or a stream of events would keep the attack from ever ending.
      if (adsr.isRising === before.wasRising) adsr.level += (before.level - adsr.level) * share;
      isAhead = false;
    }

    function hear(note: Readonly<Note>): void {
      if (isAhead) takeBack();
      const slurred = voice.held;
      const started = keys.play(note);
      voice = keys.newest() ?? voice;
      if (!voice.held) adsr.release();
      if (!started) return;
      now.onset = true;
      now.age = 0;
      if (slurred) return;
      now.key = voice.key + voice.bend;
      feel();
      if (adsr.level === 0) now.touch = now.aim;
      adsr.start(1);
    }

    function advance(): void {
      before.key = now.key;
      before.touch = now.touch;
      before.level = adsr.level;
      before.wasRising = adsr.isRising;
      isAhead = true;
      feel();
      now.key += (voice.key + voice.bend - now.key) * approach(params.glide / 1000, step);
      now.touch += (now.aim - now.touch) * touchShare;
      if (now.touch < TINY) now.touch = 0;
      now.age += step;
      now.phase = (now.phase + params.vibratoRate * step) % 1;
      adsr.advance();
    }

    function send(time: Samples): void {
      const growth = Math.min(1, (1000 * now.age) / params.vibratoDelay) ** 2;
      const swing = (growth * params.vibrato * Math.sin(TAU * now.phase)) / 100;
      const key = now.key + swing + params.transpose;
      // With no breath at all, a wind instrument is silent.
      const breath = params.pressure === 'adds' ? 1 : Math.min(1, 10 * now.touch);
      const level = adsr.level * breath;
      const softening =
        Math.max(SILENCE, Math.log(level) / NEPERS_PER_DECIBEL) +
        params.dynamics * (now.touch - 1) +
        TREMOLO * swing;
      const frame = outlets.features.push(time, HOP);
      copyFeatures(silence, frame);
      if (level > 0) {
        const brightness = params.brightness * 2 ** (TRACKING * (key - 69) + BRIGHTENING * softening);
        frame.pitch = keyToHz(key);
        frame.loudness = Math.max(SILENCE, params.loudness + softening);
        frame.brightness = Math.max(frame.pitch, brightness);
      }
      frame.noisiness = params.noisiness;
      frame.onset = now.onset;
      now.onset = false;
      curves.add(frame, HOP - frames.cut);
    }

    return {
      process() {
        adsr.tune(params);
        for (let at = frames.next(); at < BLOCK; at = frames.next()) {
          advance();
          send(clock.now + at);
        }
      },
      view: (display) => curves.plot(display as 'pitch' | 'loudness' | 'brightness'),
      tail: () => params.release / 1000,
    };
  },
});

import { clamp, type Decibels, SILENCE } from '../../src/dsp/core/units.ts';
import { type Features, silentFeatures } from '../../src/dsp/frames/features.ts';
import { Moment } from '../../src/dsp/timbre/inputs.ts';
import { JitterBuffer } from '../../src/dsp/timbre/jitter-buffer.ts';
import { defineNode, extra, FEATURES, features, number, unboxed, value } from '../../src/engine/authoring.ts';
import { addressFault, matches } from '../../src/formats/osc/address.ts';
import type { Heard } from '../../src/formats/osc/message.ts';
import { CURVE_DISPLAYS, FeatureCurves } from '../analysis/feature-curves.ts';
import { HOP, isFrameDue } from '../shared/frame-clock.ts';
import { logMs } from '../shared/params.ts';
import { FEATURES_ADDRESS, FIELDS } from './feature-message.ts';

/** In decibels a second, to and from this far down. */
const [FADE_OUT, FADE_IN] = [200, 4000];
const GONE: Decibels = 100;

/** Anyone can send anything, so every number is held to what a sound could have. */
function fill(frame: Features, fields: readonly number[]): void {
  const [pitch, loudness, brightness, noisiness, onset, gain] = fields;
  frame.pitch = pitch < 10 ? 0 : Math.min(pitch, 20000);
  frame.loudness = clamp(loudness, SILENCE, 6);
  frame.brightness = clamp(brightness, 0, 24000);
  frame.noisiness = clamp(noisiness, 0, 1);
  frame.onset = onset > 0;
  frame.gain = clamp(gain, SILENCE, 60);
}

export default defineNode({
  name: 'osc-receive-features',
  summary: 'Takes pitch, loudness and brightness from OSC, so that a player elsewhere can play a model here.',
  details:
    'This is the synthesis client of Jehan 2001, figure 3.3. Start Timbrel with `--osc-in PORT`, and press Connect OSC. It takes either form that `osc-send-features` sends; a shorter list will do, down to the pitch alone. A lost frame is covered by the last one. When the sender vanishes the note fades out, and it comes back with the sender.',
  device: 'osc',
  inlets: {},
  outlets: {
    features: features('The playing.'),
    alive: extra(value('1 while frames are coming, else 0.')),
  },
  params: {
    address: FEATURES_ADDRESS,
    buffer: number({
      unit: 'ms',
      min: 0,
      max: 500,
      default: 30,
      about: 'A delay that evens out frames that come in bursts. Raise it on a wireless network.',
    }),
    hold: logMs({
      min: 20,
      max: 60000,
      default: 150,
      about:
        'How long the last frame is held before it fades. Raise it for a sender that sends only changes.',
    }),
  },
  displays: { pitch: CURVE_DISPLAYS.pitch, loudness: CURVE_DISPLAYS.loudness },
  create({ outlets, params, sampleRate, clock }) {
    const singles = FIELDS.map((field) => `${params.address}/${field}`);
    const buffer = new JitterBuffer();
    const curves = new FeatureCurves(sampleRate);
    const silence = silentFeatures();
    const latest = silentFeatures();
    /** What a sender leaves out stays as it was, starting from a plain tone. */
    const fields = [0, -20, 1500, 0.05, 0, 0, Number.NaN];
    const moment = new Moment();
    const link = unboxed({ down: GONE, wasHeard: false, isNew: false });

    function set(field: number, sent: number): void {
      if (!Number.isFinite(sent)) return;
      fields[field] = sent;
      link.isNew = true;
    }

    function endFrame(): void {
      if (!link.isNew) return;
      const now = clock.now / sampleRate;
      fill(latest, fields);
      buffer.add(latest, Math.abs(fields[6]) <= 2 ** 53 ? fields[6] / 1000 : now, now);
      fields[4] = 0;
      fields[6] = Number.NaN;
      link.wasHeard = true;
      link.isNew = false;
    }

    return {
      receive(messages) {
        for (const { address, numbers } of messages as readonly Heard[]) {
          const isList = matches(address, params.address);
          for (let i = 0; i < FIELDS.length; i++) {
            if (isList) set(i, numbers[i]);
            else if (matches(address, singles[i])) set(i, numbers[0]);
          }
          if (isList) endFrame();
        }
        endFrame();
      },
      process() {
        if (!isFrameDue(clock.now)) return;
        const frame = outlets.features.push(clock.now, HOP);
        moment.time = clock.now / sampleRate - params.buffer / 1000;
        buffer.read(moment, frame);
        const overdue = buffer.age - params.hold / 1000;
        const step = ((overdue > 0 ? FADE_OUT : -FADE_IN) * HOP) / sampleRate;
        link.down = clamp(link.down + step, 0, GONE);
        outlets.alive.value = Number(overdue <= 0);
        if (link.down === GONE) FEATURES.copy(silence, frame);
        else frame.gain -= link.down;
        curves.add(frame, HOP);
      },
      view(display) {
        const silent = link.wasHeard ? 'The sender has gone' : 'Nothing heard yet';
        const caption = addressFault(params.address) ?? (outlets.alive.value ? undefined : silent);
        return { ...curves.plot(display as 'pitch' | 'loudness'), ...(caption && { caption }) };
      },
      latency: (outlet) => Math.round((params.buffer * sampleRate) / 1000) + (outlet === 'alive' ? 0 : HOP),
    };
  },
});

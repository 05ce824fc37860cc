import { BLOCK, defineNode, signal, unboxed } from '../../src/engine/authoring.ts';
import { LevelMeter, METER } from '../shared/level-meter.ts';
import { CHANNEL } from './channel-param.ts';

const FADE_SECONDS = 0.02;

export default defineNode({
  name: 'microphone~',
  summary: 'Live sound from the microphone or an audio interface.',
  details:
    'It is silent until you open the microphone. Echo cancellation, noise suppression and gain control are off, since they ruin musical sound, so wear headphones: speakers can feed back.',
  device: 'microphone',
  inlets: {},
  outlets: { out: signal('The live sound.') },
  params: { channel: CHANNEL },
  displays: { level: METER },
  create({ outlets, params, microphone, sampleRate }) {
    const meter = new LevelMeter(1, sampleRate);
    const fade = unboxed({ gain: 0, channel: params.channel });
    const fadeStep = 1 / (FADE_SECONDS * sampleRate);
    return {
      process() {
        const { channels } = microphone;
        const out = outlets.out.samples.fill(0);
        if (channels.length === 0) fade.gain = 0;
        if (fade.gain === 0) fade.channel = params.channel;
        for (let c = 0; c < channels.length; c++) {
          const share = fade.channel === 0 ? 1 / channels.length : Number(c + 1 === fade.channel);
          for (let i = 0; i < BLOCK; i++) out[i] += share * channels[c][i];
        }
        const step = fade.channel === params.channel && channels.length > 0 ? fadeStep : -fadeStep;
        if (channels.length > 0 && (fade.gain < 1 || step < 0)) {
          for (let i = 0; i < BLOCK; i++) {
            fade.gain = Math.max(0, Math.min(1, fade.gain + step));
            out[i] *= fade.gain;
          }
        }
        meter.measure(0, outlets.out);
      },
      view() {
        const { length } = microphone.channels;
        const isMissing = length > 0 && params.channel > length;
        return { ...meter.plot(), ...(isMissing && { caption: `The input ends at channel ${length}` }) };
      },
    };
  },
});

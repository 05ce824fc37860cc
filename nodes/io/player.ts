import { onsetOf } from '../../src/dsp/analysis/first-onset.ts';
import { RunCopier } from '../../src/dsp/core/run-copier.ts';
import { durationOf, mixOf, type Sound, toMono } from '../../src/dsp/core/sound.ts';
import { unboxed } from '../../src/dsp/core/unboxed.ts';
import type { Samples } from '../../src/dsp/core/units.ts';
import { RunReader } from '../../src/dsp/resample/resample.ts';
import { asset, BLOCK, defineNode, extra, signal, toggle, triggers } from '../../src/engine/authoring.ts';
import { LOOP, PAUSE } from '../shared/params.ts';
import { withPlayhead } from '../shared/plotting.ts';
import { WAVEFORM, waveformPlot } from '../shared/waveform.ts';
import { CHANNEL } from './channel-param.ts';

const FADE_SECONDS = 0.005;
/** Keeps rounding from making a lap that ends exactly on a sample one sample longer. */
const HAIR = 1e-6;

function copyRun(from: Float32Array, to: Float32Array, start: number, end: number): void {
  for (let i = start; i < end; i++) to[i] = from[i];
}

export default defineNode({
  name: 'player~',
  summary: 'Plays a recording.',
  details:
    'Drop a sound file on the box to play it. A recording at another sample rate is converted as it plays. With no `pause` a loop has no seam, and keeps its exact length at any rate.',
  inlets: {
    start: extra(triggers('Plays from the beginning. While this is wired, the player waits for it.')),
  },
  outlets: {
    out: signal('All channels as one, or the chosen channel.'),
    left: extra(signal('The first channel.')),
    right: extra(signal('The second channel, or the first if there is only one.')),
    onset: extra(triggers('Fires where the sound starts, after any silence or room noise before it.')),
  },
  params: {
    sound: asset<Sound>('sound', { default: 'violin', about: 'The recording.' }),
    loop: LOOP,
    pause: PAUSE,
    standIn: toggle({ default: false, live: true, about: 'Falls silent while the microphone is open.' }),
    channel: CHANNEL,
    retrigger: toggle({
      default: true,
      live: true,
      about: 'Lets `start` cut the recording short. Off, triggers are ignored until it has ended.',
    }),
  },
  displays: { waveform: WAVEFORM },
  create({ inlets, outlets, params, sampleRate, clock, microphone }) {
    const { sound } = params;
    const { channels } = sound;
    const reader = new RunReader(sound.sampleRate, sampleRate);
    const oldReader = new RunReader(sound.sampleRate, sampleRate);
    const { step } = reader;
    const copiers =
      sound.sampleRate === sampleRate ? channels.map((samples) => new RunCopier(samples, BLOCK)) : [];
    const fadeStep = 1 / (FADE_SECONDS * sampleRate);
    /** In the engine's samples. A restart fades out the old position while the new one plays. */
    const head = unboxed({ position: 0, oldPosition: 0, oldGain: 0, gain: 1, fade: 0, started: false });
    const signs = mixOf(sound).map(Math.sign);
    const wanted = (c: number): number =>
      params.channel === 0 ? signs[c] : Number(params.channel === c + 1);
    /** How much of each channel is in `out`. */
    const shares = Float64Array.from(channels, (_, c) => wanted(c));
    const nextShares = shares.slice();
    const channelRun = new Float32Array(BLOCK);
    const oldRun = new Float32Array(BLOCK);
    let onset: Samples | undefined;
    let overview: ReturnType<typeof waveformPlot> | undefined;

    function readChannel(channel: number, run: Float32Array, from: number, length: number): void {
      const { gain, fade, oldGain } = head;
      const samples = channels[channel];
      if (copiers.length > 0) copiers[channel].read(head.position, run, from, length);
      else reader.read(samples, head.position, run, from, length);
      if (oldGain > 0) {
        oldReader.read(samples, head.oldPosition, oldRun, 0, length);
        for (let i = 0; i < length; i++) run[from + i] += Math.max(0, oldGain - i * fadeStep) * oldRun[i];
      }
      if (gain < 1 || fade < 0)
        for (let i = 0; i < length; i++) run[from + i] *= Math.max(0, Math.min(gain + (i + 1) * fade, 1));
    }

    function mix(from: number, to: number): void {
      const { out, left, right } = outlets;
      const sum = out.samples;
      const reach = (to - from) * fadeStep;
      let count = 0;
      let nextCount = 0;
      for (let c = 0; c < channels.length; c++) {
        nextShares[c] = Math.max(shares[c] - reach, Math.min(wanted(c), shares[c] + reach));
        count += Math.abs(shares[c]);
        nextCount += Math.abs(nextShares[c]);
      }
      for (let c = 0; c < channels.length; c++) {
        let weight = shares[c] / Math.max(1, count);
        const slope = (nextShares[c] / Math.max(1, nextCount) - weight) / (to - from);
        shares[c] = nextShares[c];
        const isMixed = out.connected && (weight !== 0 || slope !== 0);
        const isLeft = left.connected && c === 0;
        const isRight = right.connected && c === Math.min(1, channels.length - 1);
        if (!isMixed && !isLeft && !isRight) continue;
        const isAlone = isMixed && weight === 1 && slope === 0 && nextCount === 1;
        const run = isAlone ? sum : channelRun;
        readChannel(c, run, from, to - from);
        if (isMixed && !isAlone) for (let i = from; i < to; i++, weight += slope) sum[i] += weight * run[i];
        if (isLeft) copyRun(run, left.samples, from, to);
        if (isRight) copyRun(run, right.samples, from, to);
      }
    }

    function tellOnset(from: number, to: number): void {
      onset ??= Math.floor(onsetOf(toMono(sound), sound.sampleRate) / step);
      const at = from + onset - head.position;
      if (at >= from && at < to) outlets.onset.push(clock.now + at);
    }

    function play(from: number, to: number): void {
      mix(from, to);
      if (outlets.onset.connected) tellOnset(from, to);
      head.position += to - from;
      head.oldPosition += to - from;
      head.oldGain = Math.max(0, head.oldGain - (to - from) * fadeStep);
      head.gain = Math.max(0, Math.min(head.gain + (to - from) * head.fade, 1));
    }

    /** How many of the engine's samples it takes to get this far into the recording. */
    const timeTo = (place: Samples): Samples => Math.ceil((place - reader.lead) / step - HAIR) | 0;

    /** What is left over of a sample is carried into the next lap, so that the loop does not drift. */
    function nextLap(lap: Samples): void {
      const isOnTime = head.position === timeTo(lap);
      reader.lead = isOnTime ? Math.max(0, reader.lead + head.position * step - lap) % lap : 0;
      reader.lapBefore = isOnTime ? lap : 0;
      head.position = 0;
    }

    function restart(): void {
      if (!params.retrigger && head.started && head.position < timeTo(channels[0].length)) return;
      oldReader.lead = reader.lead;
      oldReader.lapBefore = reader.lapBefore;
      oldReader.lapAfter = reader.lapAfter;
      reader.lead = 0;
      reader.lapBefore = 0;
      head.oldPosition = head.position;
      head.oldGain = head.started ? 1 : 0;
      head.position = 0;
      head.started = true;
    }

    return {
      process() {
        const { start } = inlets;
        const lap = Math.max(1, channels[0].length + Math.round(params.pause * sound.sampleRate)) | 0;
        head.fade = params.standIn && microphone.channels.length > 0 ? -fadeStep : fadeStep;
        head.started ||= !start.connected;
        if (outlets.out.connected) outlets.out.samples.fill(0);
        if (outlets.left.connected) outlets.left.samples.fill(0);
        if (outlets.right.connected) outlets.right.samples.fill(0);
        for (let from = 0, next = 0; from < BLOCK; ) {
          for (; next < start.count && start.at(next).time <= clock.now + from; next++) restart();
          if (params.loop && head.position >= timeTo(lap) && clock.now + from < clock.end) nextLap(lap);
          const left = timeTo(lap) - head.position;
          reader.lapAfter = params.loop && clock.now + from + Math.max(0, left) < clock.end ? lap : 0;
          let to = next < start.count ? start.at(next).time - clock.now : BLOCK;
          if (left > 0) to = Math.min(to, from + left);
          if (head.started && (head.gain > 0 || head.fade > 0)) play(from, to);
          from = to;
        }
      },
      view() {
        overview ??= waveformPlot(sound);
        const now = Math.min(head.position / sampleRate, durationOf(sound));
        return withPlayhead(overview, now, [-1, 1]);
      },
      duration: () => durationOf(sound),
    };
  },
});

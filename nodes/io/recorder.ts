import { monoSound, type Sound } from '../../src/dsp/core/sound.ts';
import { fadeEnds } from '../../src/dsp/core/take.ts';
import {
  BLOCK,
  BUTTON_VIEW,
  defineNode,
  extra,
  optionalAsset,
  type Plot,
  result,
  signal,
  type Take,
  triggers,
} from '../../src/engine/authoring.ts';
import { logSeconds } from '../shared/params.ts';
import { COLLECT, finishing, IDLE, PART } from '../shared/takes.ts';
import { TriggerReader } from '../shared/trigger-reader.ts';
import { WAVEFORM, waveformPlot } from '../shared/waveform.ts';

export default defineNode({
  name: 'recorder~',
  summary: 'Records a sound, for other nodes to play or learn from.',
  details:
    'Press to start, and again to stop. If only a `microphone~` feeds it, the first press opens the microphone. The take is stored as it is recorded, goes into your library, and is saved with the patch. The last one stays in use until the next is finished.',
  face: 'button',
  converts: [['signal', 'sound']],
  inlets: { in: signal('The sound to record.'), press: extra(triggers('Starts or stops.')) },
  outlets: { sound: result<Sound>('sound', 'The last take.'), idle: IDLE },
  params: {
    longest: logSeconds({
      min: 0.1,
      max: 300,
      default: 30,
      stepped: true,
      about: 'It stops by itself after this long.',
    }),
    take: optionalAsset<Sound>('sound', { live: true, about: 'The last take.' }),
    collect: COLLECT,
  },
  displays: { waveform: WAVEFORM },
  job: ({ params }) => ({ outlets: { sound: params.take as Sound } }),
  create({ inlets, outlets, params, sampleRate, clock, startTake }) {
    const presses = new TriggerReader(inlets.press, clock);
    const part = monoSound(new Float32Array(Math.round(PART * sampleRate)), sampleRate);
    const [partSamples] = part.channels;
    let take: Take | undefined;
    let tape: Float32Array | undefined;
    let length = 0;
    let pressed = false;
    let overview: { of: Sound; plot: Plot } | undefined;

    function startOrStop(): void {
      const heard = tape && length > 0 ? fadeEnds(tape.slice(0, length), sampleRate) : undefined;
      if (tape) take?.end(heard && monoSound(heard, sampleRate));
      else take = startTake('take');
      tape = tape ? undefined : new Float32Array(Math.round(params.longest * sampleRate));
      length = 0;
    }

    return {
      receive() {
        pressed = true;
      },
      process() {
        for (let i = 0; i < BLOCK; i++) {
          if (presses.at(i) || pressed || length === tape?.length) startOrStop();
          pressed = false;
          if (!tape) continue;
          tape[length] = partSamples[length % partSamples.length] = inlets.in.samples[i];
          if (++length % partSamples.length === 0) take?.add(part);
        }
        outlets.idle.value = Number(!tape);
      },
      finish: () => tape && startOrStop(),
      view(display) {
        if (display === BUTTON_VIEW) return tape && finishing(length / sampleRate);
        if (tape && length > 0) {
          const caption = `Recording: ${(length / sampleRate).toFixed(1)} s`;
          return { ...waveformPlot(monoSound(tape.subarray(0, length), sampleRate)), caption };
        }
        const last = params.take;
        if (!last) return { layers: [], caption: 'Press to record' };
        if (overview?.of !== last) overview = { of: last, plot: waveformPlot(last) };
        return overview.plot;
      },
    };
  },
});

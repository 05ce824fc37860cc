import type { Dataset } from '../../src/dsp/core/table.ts';
import type { Seconds } from '../../src/dsp/core/units.ts';
import { silentFeatures } from '../../src/dsp/frames/features.ts';
import { MAX_NOISE_TERMS } from '../../src/dsp/frames/noise.ts';
import { noPartials } from '../../src/dsp/frames/partials.ts';
import { toHarmonics } from '../../src/dsp/frames/to-harmonics.ts';
import { goodRows, keepRows } from '../../src/dsp/timbre/clean.ts';
import {
  blankExamples,
  datasetOf,
  type Examples,
  examplesIn,
  writeExample,
} from '../../src/dsp/timbre/examples.ts';
import {
  BLOCK,
  BUTTON_VIEW,
  defineNode,
  extra,
  FEATURES,
  features,
  NOISE,
  noise,
  number,
  optionalAsset,
  PARTIALS,
  partials,
  result,
  type Take,
  triggers,
} from '../../src/engine/authoring.ts';
import { COLLECT, finishing, IDLE, PART } from '../shared/takes.ts';
import { COVERAGE, Coverage, coveragePlot } from './coverage.ts';
import { LatestFrame } from './frame-pair.ts';

/** Frames closer than this tell a model nothing new, and handing them over would hold up the audio thread. */
const SPACING: Seconds = 0.01;
const HARMONICS = 48;
const PART_ROWS = Math.round(PART / SPACING);
const CURE = 'Wire the partials of one note, as analyzer~ gives, and not a chord, a bell or Bark bands.';

/** They are copies, since posting a view would send all that lies behind it. */
function rowsOf(examples: Examples, from: number, to: number): Dataset {
  const { inputs, outputs } = datasetOf(examples);
  const cut = (columns: Dataset['inputs']): Dataset['inputs'] =>
    columns.map(({ name, values }) => ({ name, values: values.slice(from, to) }));
  return { kind: 'dataset', inputs: cut(inputs), outputs: cut(outputs) };
}

export default defineNode({
  name: 'capture',
  summary: 'Collects live frames into a dataset, and shows what they cover so far.',
  details:
    'Press the button, play, and press it again. The partials of any one note will do, so you can also learn the timbre of a morph or of another synthesiser. Free partials are sorted into harmonics; frames that hold none, such as chords and Bark bands, are left out with a warning. The take is kept with the patch, and a new one replaces it unless `collect` is on.',
  face: 'button',
  inlets: {
    features: features('How the instrument is played.'),
    partials: partials('Its harmonics at the same moments.'),
    noise: noise('Its noise at the same moments.'),
    press: extra(triggers('Starts or stops, as the button does.')),
  },
  outlets: { dataset: result<Dataset>('dataset', 'The take, without its bad frames.'), idle: IDLE },
  params: {
    length: number({
      unit: 's',
      min: 1,
      max: 120,
      default: 60,
      stepped: true,
      about: 'A take stops by itself after this long.',
    }),
    take: optionalAsset<Dataset>('dataset', { live: true, about: 'What was captured last.' }),
    collect: COLLECT,
  },
  displays: { coverage: COVERAGE },
  create({ inlets, outlets, params, sampleRate, clock, startTake }) {
    const tone = new LatestFrame(PARTIALS, inlets.partials, sampleRate);
    const breath = new LatestFrame(NOISE, inlets.noise, sampleRate);
    const frame = { time: 0, features: silentFeatures(), partials: noPartials(), noise: breath.frame };
    let take:
      | { examples: Examples; coverage: Coverage; rows: number; start: Seconds; kept: Take }
      | undefined;
    let isRefusing = false;

    function press(): void {
      if (!take) {
        const examples = blankExamples(Math.ceil(params.length / SPACING), HARMONICS, MAX_NOISE_TERMS);
        isRefusing = false;
        take = { examples, coverage: new Coverage(), rows: 0, start: Number.NaN, kept: startTake('take') };
        return;
      }
      take.kept.end(take.rows > 0 ? rowsOf(take.examples, 0, take.rows) : undefined);
      take = undefined;
    }

    function add(i: number): void {
      if (!take) return;
      const heard = inlets.features.at(i);
      tone.catchUp(heard.time);
      breath.catchUp(heard.time);
      const onset = frame.features.onset;
      FEATURES.copy(heard, frame.features);
      frame.features.onset ||= onset;
      if (take.rows === 0) take.start = heard.time / sampleRate;
      frame.time = heard.time / sampleRate - take.start;
      if (frame.time < take.rows * SPACING) return;
      frame.partials.pitch = tone.frame.pitch || heard.pitch;
      const isOneNote = toHarmonics(tone.frame, HARMONICS, frame.partials);
      if (heard.pitch > 0) isRefusing = inlets.partials.connected && !isOneNote;
      // With no band to measure in, every harmonic is written as missing, by which the job knows the row.
      writeExample(take.examples, take.rows++, frame, isRefusing ? 0 : sampleRate / 2);
      if (!isRefusing) take.coverage.add(heard.pitch, heard.loudness, SPACING);
      frame.features.onset = false;
      if (take.rows === take.examples.time.length) press();
      else if (take.rows % PART_ROWS === 0)
        take.kept.add(rowsOf(take.examples, take.rows - PART_ROWS, take.rows));
    }

    return {
      process() {
        tone.startBlock(clock.now);
        breath.startBlock(clock.now);
        let next = 0;
        for (let i = 0; i < inlets.features.count; i++) {
          const { time } = inlets.features.at(i);
          for (; next < inlets.press.count && inlets.press.at(next).time <= time; next++) press();
          add(i);
        }
        for (; next < inlets.press.count; next++) press();
        tone.catchUp(clock.now + BLOCK);
        breath.catchUp(clock.now + BLOCK);
        outlets.idle.value = Number(!take);
      },
      receive: press,
      finish: () => take && press(),
      view(display) {
        if (!take || display === BUTTON_VIEW) return take && finishing(take.rows * SPACING);
        return { ...take.coverage.plot(), ...(isRefusing && { caption: 'Left out: not one note' }) };
      },
    };
  },
  job({ params: { take } }) {
    const examples = take && examplesIn(take);
    if (!examples) {
      return {
        outlets: { dataset: take },
        plots: { coverage: { layers: [], caption: 'Press to start a take' } },
      };
    }
    const rows = goodRows(examples);
    const kept = rows.filter((row) => !(examples.pitch[row] > 0 && Number.isNaN(examples.levels[0][row])));
    const dataset = keepRows(examples, kept);
    const refusal = `${rows.length - kept.length} of ${rows.length} frames held no harmonics, and were left out.`;
    return {
      outlets: { dataset },
      plots: { coverage: coveragePlot(examplesIn(dataset) as Examples) },
      warnings: kept.length < rows.length ? [`${refusal} ${CURE}`] : [],
    };
  },
});

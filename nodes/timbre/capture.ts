import type { Dataset } from '../../src/dsp/core/table.ts';
import type { Seconds } from '../../src/dsp/core/units.ts';
import { silentFeatures } from '../../src/dsp/frames/features.ts';
import { MAX_NOISE_TERMS, silentNoise } from '../../src/dsp/frames/noise.ts';
import { noPartials } from '../../src/dsp/frames/partials.ts';
import { goodRows, keepRows } from '../../src/dsp/timbre/clean.ts';
import {
  blankExamples,
  datasetOf,
  type Examples,
  examplesIn,
  writeExample,
} from '../../src/dsp/timbre/examples.ts';
import {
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

/** Frames closer than this tell a model nothing new, and handing them over would hold up the audio thread. */
const SPACING: Seconds = 0.01;
const HARMONICS = 48;
const PART_ROWS = Math.round(PART / SPACING);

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
    'Press the button, play, and press it again. Any frames will do, so you can also learn the timbre of a morph or of another synthesiser. The take is kept with the patch, and a new one replaces it unless `collect` is on.',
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
  create({ inlets, outlets, params, sampleRate, startTake }) {
    const frame = { time: 0, features: silentFeatures(), partials: noPartials(), noise: silentNoise() };
    let take:
      | { examples: Examples; coverage: Coverage; rows: number; start: Seconds; kept: Take }
      | undefined;

    function press(): void {
      if (!take) {
        const examples = blankExamples(Math.ceil(params.length / SPACING), HARMONICS, MAX_NOISE_TERMS);
        take = { examples, coverage: new Coverage(), rows: 0, start: Number.NaN, kept: startTake('take') };
        return;
      }
      take.kept.end(take.rows > 0 ? rowsOf(take.examples, 0, take.rows) : undefined);
      take = undefined;
    }

    function add(i: number): void {
      const heard = inlets.features.at(i);
      if (i < inlets.partials.count) PARTIALS.copy(inlets.partials.at(i), frame.partials);
      if (i < inlets.noise.count) NOISE.copy(inlets.noise.at(i), frame.noise);
      const onset = frame.features.onset;
      FEATURES.copy(heard, frame.features);
      frame.features.onset ||= onset;
      if (!take) return;
      if (take.rows === 0) take.start = heard.time / sampleRate;
      frame.time = heard.time / sampleRate - take.start;
      if (frame.time < take.rows * SPACING) return;
      writeExample(take.examples, take.rows++, frame, sampleRate / 2);
      take.coverage.add(heard.pitch, heard.loudness, SPACING);
      frame.features.onset = false;
      if (take.rows === take.examples.time.length) press();
      else if (take.rows % PART_ROWS === 0)
        take.kept.add(rowsOf(take.examples, take.rows - PART_ROWS, take.rows));
    }

    return {
      process() {
        for (let i = 0; i < inlets.press.count; i++) press();
        for (let i = 0; take && i < inlets.features.count; i++) add(i);
        outlets.idle.value = Number(!take);
      },
      receive: press,
      finish: () => take && press(),
      view: (display) =>
        take && (display === BUTTON_VIEW ? finishing(take.rows * SPACING) : take.coverage.plot()),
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
    const dataset = keepRows(examples, goodRows(examples));
    return { outlets: { dataset }, plots: { coverage: coveragePlot(examplesIn(dataset) as Examples) } };
  },
});

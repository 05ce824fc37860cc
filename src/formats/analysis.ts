import type { AnalysisFrame } from '../dsp/analysis/analyze-sound.ts';
import { roundTo } from '../dsp/core/units.ts';
import { type Moment, sdifPieces } from './sdif/writer.ts';

type Frames = Iterable<Readonly<AnalysisFrame>>;
type Writer = (frames: Frames) => Generator<string | Uint8Array>;

const JSON_VERSION = 1;

/** Scripts read these by position too, so a new column goes at the end. */
const COLUMNS: Readonly<Record<string, (frame: Readonly<AnalysisFrame>) => number>> = {
  time: ({ time }) => roundTo(time, 6),
  pitch: ({ features }) => roundTo(features.pitch, 3),
  loudness: ({ features }) => roundTo(features.loudness, 2),
  brightness: ({ features }) => roundTo(features.brightness, 1),
  noisiness: ({ features }) => roundTo(features.noisiness, 4),
  onset: ({ features }) => Number(features.onset),
  confidence: ({ confidence }) => roundTo(confidence, 3),
};

function* csv(frames: Frames): Generator<string> {
  const readers = Object.values(COLUMNS);
  yield `${Object.keys(COLUMNS).join()}\n`;
  for (const frame of frames) yield `${readers.map((read) => read(frame)).join()}\n`;
}

function listOf(values: Float32Array, length: number, digits: number): number[] {
  return Array.from(values.subarray(0, length), (value) => Number(value.toPrecision(digits)));
}

function* json(frames: Frames): Generator<string> {
  let separator = '';
  yield `{"timbrelAnalysis":${JSON_VERSION},"frames":[`;
  for (const frame of frames) {
    const { frequencies, amplitudes, count } = frame.partials;
    const { coefficients } = frame.noise;
    const sounding = amplitudes.subarray(0, count).findLastIndex((amplitude) => amplitude > 0) + 1;
    const record = {
      ...Object.fromEntries(Object.entries(COLUMNS).map(([name, read]) => [name, read(frame)])),
      frequencies: listOf(frequencies, sounding, 7),
      amplitudes: listOf(amplitudes, sounding, 4),
      noise: listOf(coefficients, coefficients.findLastIndex((term) => term !== 0) + 1, 4),
    };
    yield `${separator}\n${JSON.stringify(record)}`;
    separator = ',';
  }
  yield '\n]}\n';
}

function* momentsOf(frames: Frames): Generator<Moment> {
  for (const { time, partials, features, confidence } of frames)
    yield { time, partials, pitch: features.pitch, confidence };
}

/** By a file's extension. Each gives the file piece by piece, as the frames come. */
export const ANALYSIS_WRITERS: ReadonlyMap<string, Writer> = new Map<string, Writer>([
  ['.csv', csv],
  ['.json', json],
  ['.sdif', (frames) => sdifPieces(momentsOf(frames))],
]);

import { pick } from '../core/table.ts';
import { silentFeatures } from '../frames/features.ts';
import { type Examples, readFeatures } from './examples.ts';
import { Moment, TimbreInputs } from './inputs.ts';

/** Examples as the models see them: inputs in their units, and every level relative to the loudness. */
export class TrainingSet {
  private readonly tone: Float32Array[];
  private readonly breath: Float32Array[];

  constructor(
    readonly examples: Examples,
    history: number,
  ) {
    const inputs = new TimbreInputs(history);
    const features = silentFeatures();
    const moment = new Moment();
    const column = (): Float32Array => new Float32Array(examples.time.length);
    this.tone = Array.from(inputs.tone, column);
    this.breath = Array.from(inputs.noise, column);
    for (let row = 0; row < examples.time.length; row++) {
      moment.time = examples.time[row];
      inputs.follow(readFeatures(examples, row, features), moment);
      for (let i = 0; i < this.tone.length; i++) this.tone[i][row] = inputs.tone[i];
      for (let i = 0; i < this.breath.length; i++) this.breath[i][row] = inputs.noise[i];
    }
  }

  toneInputs(rows: readonly number[]): Float32Array[] {
    return this.tone.map((column) => pick(column, rows));
  }

  noiseInputs(rows: readonly number[]): Float32Array[] {
    return this.breath.map((column) => pick(column, rows));
  }

  levels(rows: readonly number[], count = this.examples.levels.length): Float32Array[] {
    return this.examples.levels.slice(0, count).map((column) => this.relative(column, rows));
  }

  noiseTerms(rows: readonly number[]): Float32Array[] {
    return this.examples.noise.map((column, k) =>
      k === 0 ? this.relative(column, rows) : pick(column, rows),
    );
  }

  private relative(column: Float32Array, rows: readonly number[]): Float32Array {
    const picked = pick(column, rows);
    for (let i = 0; i < rows.length; i++) picked[i] -= this.examples.loudness[rows[i]];
    return picked;
  }
}

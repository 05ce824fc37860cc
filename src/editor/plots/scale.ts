import type { Axis } from '../../engine/nodes/plot.ts';

export type Range = readonly [min: number, max: number];

/** Maps an axis to pixels and back. */
export class Scale {
  readonly log: boolean;
  private readonly low: number;
  private readonly span: number;

  constructor(
    readonly axis: Axis,
    readonly range: Range,
    readonly start = 0,
    readonly end = 1,
  ) {
    this.log = Boolean(axis.log) && range[0] > 0 && range[1] > 0;
    this.low = this.warp(range[0]);
    this.span = this.warp(range[1]) - this.low || 1;
  }

  /** NaN where the value has no place, as 0 has none on a logarithmic axis. */
  toPixel(value: number): number {
    const share = (this.warp(value) - this.low) / this.span;
    return Number.isFinite(share) ? this.start + share * (this.end - this.start) : Number.NaN;
  }

  toValue(pixel: number): number {
    return this.at((pixel - this.start) / (this.end - this.start));
  }

  /** The value at a share of the way along. */
  at(share: number): number {
    const warped = this.low + share * this.span;
    return this.log ? Math.exp(warped) : warped;
  }

  /** About `count` round values, and never many more. */
  ticks(count: number): number[] {
    const [min, max] = [Math.min(...this.range), Math.max(...this.range)];
    if (this.log && max / min >= 8) return logTicks(min, max, count);
    const step = roundStep((max - min) / Math.max(1, count));
    const first = Math.ceil(min / step - 1e-9);
    const length = Math.min(100, Math.floor(max / step + 1e-9) - first + 1) || 0;
    return Array.from({ length }, (_, i) => Number(((first + i) * step).toPrecision(12)));
  }

  private warp(value: number): number {
    return this.log ? Math.log(value) : value;
  }
}

/** The 1, 2 or 5 times a power of ten that is nearest. */
function roundStep(rough: number): number {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * ([1, 2, 5].find((multiple) => rough <= 1.45 * multiple * power) ?? 10);
}

function logTicks(min: number, max: number, count: number): number[] {
  const decades = Math.log10(max / min);
  const multiples =
    count >= 2.6 * decades ? [1, 2, 5] : count >= 1.6 * decades || decades < 1.7 ? [1, 3] : [1];
  const stride = Math.max(1, Math.round(decades / Math.max(1, count)));
  const ticks: number[] = [];
  for (let power = Math.floor(Math.log10(min)); power <= Math.log10(max) + 1e-9; power += stride)
    ticks.push(...multiples.map((multiple) => Number(`${multiple}e${power}`)));
  return ticks.filter((tick) => tick >= min && tick <= max);
}

/** A range with room for the data. The one `before` stays while it suits, so that a live axis holds still. */
export function fitRange([min, max]: Range, log: boolean, before?: Range): Range {
  if (!(min <= max)) return before ?? (log ? [10, 1000] : [0, 1]);
  const size = (low: number, high: number): number => (log ? Math.log(high / low) : high - low);
  if (before && min >= before[0] && max <= before[1] && size(min, max) > 0.4 * size(...before)) return before;
  if (log) return [min / 1.15, max * 1.15];
  if (max - min <= 1e-9 * Math.abs(max))
    return [min - (Math.abs(min) / 2 || 1), max + (Math.abs(max) / 2 || 1)];
  const step = roundStep((max - min) / 8);
  return [Math.floor(min / step) * step, Math.ceil(max / step) * step];
}

// How a value lies along a slider, a pad or a MIDI controller.
import { clamp, lerp } from '../../dsp/core/units.ts';

export interface Travel {
  readonly min: number;
  readonly max: number;
  readonly log?: boolean;
  readonly integer?: boolean;
}

/** A logarithmic travel that starts at zero has no logarithm there, and follows a cube instead. */
const ZERO_START_POWER = 3;

export function shareOf({ min, max, log }: Travel, value: number): number {
  const linear = clamp((value - min) / (max - min) || 0, 0, 1);
  if (!log) return linear;
  if (min <= 0) return linear ** (1 / ZERO_START_POWER);
  return Math.log(lerp(min, max, linear) / min) / Math.log(max / min) || 0;
}

/** The value at a share of the travel, rounded to as few digits as a hand can tell apart. */
export function valueAt({ min, max, log, integer }: Travel, share: number): number {
  if (share <= 0 || min === max) return min;
  if (share >= 1) return max;
  const exact =
    log && min > 0 ? min * (max / min) ** share : lerp(min, max, log ? share ** ZERO_START_POWER : share);
  const step = 10 ** Math.floor(Math.log10(Math.abs(max - min) / 150));
  const rounded = Number((log ? exact : Math.round(exact / step) * step).toPrecision(log ? 3 : 10));
  return clamp(integer ? Math.round(exact) : rounded, Math.min(min, max), Math.max(min, max));
}

/** The value after some presses of an arrow key: whole steps where they suit, or hundredths of the travel. */
export function nudge(travel: Travel, value: number, steps: number): number {
  const { min, max, log, integer } = travel;
  const moved = valueAt(travel, shareOf(travel, value) + steps / 100);
  const isWhole = !log && max - min >= 20 && max - min <= 200;
  return isWhole || (integer && Math.abs(moved - value) <= Math.abs(steps))
    ? clamp(Math.round(value) + steps, min, max)
    : moved;
}

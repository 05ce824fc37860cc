// The time between ticks as Max and Pure Data write it, turned into a metronome's tempo and division.
import { TEMPO } from '../../../../nodes/control/tempo-params.ts';

const MINUTE_MS = 60_000;
const { tempo: BEATS, division: TICKS } = TEMPO;

/** Ticks a minute, given an amount of each unit. */
const RATES = new Map<string, (amount: number) => number>([
  ['', (ms) => MINUTE_MS / ms],
  ['ms', (ms) => MINUTE_MS / ms],
  ['msec', (ms) => MINUTE_MS / ms],
  ['s', (seconds) => 60 / seconds],
  ['sec', (seconds) => 60 / seconds],
  ['hz', (hertz) => 60 * hertz],
  ['bpm', (bpm) => bpm],
]);

/** How many plain, dotted or triplet notes fill the time of one plain note. */
const NOTE_KINDS = new Map([
  ['n', 1],
  ['nd', 2 / 3],
  ['nt', 3 / 2],
]);

export interface Beat {
  readonly tempo: number;
  readonly division: number;
}

/** Ticks that are too fast for a tempo divide a slower one. */
function beatOf(perMinute: number): Beat | undefined {
  const division = Math.ceil(perMinute / BEATS.max);
  if (!(perMinute >= BEATS.min && division <= TICKS.max)) return undefined;
  return { tempo: Number((perMinute / division).toPrecision(9)), division };
}

/** There is no transport, so note values count from the default tempo, as they do in Max. */
function beatOfNote(perBeat: number): Beat | undefined {
  return Number.isInteger(perBeat) && perBeat >= TICKS.min && perBeat <= TICKS.max
    ? { tempo: BEATS.default, division: perBeat }
    : beatOf(BEATS.default * perBeat);
}

/** Reads `50`, `2 sec`, `4hz`, `8nt`, or Pure Data's `1 90 permin`. Undefined if no metronome ticks like that. */
export function readInterval(text: string): Beat | undefined {
  const [, amount, second, unit] = text.toLowerCase().match(/^([\d.]+)(?:\s+([\d.]+))?\s*([a-z]*)$/) ?? [];
  if (unit === 'permin') return beatOf(Number(second) / Number(amount));
  const kind = NOTE_KINDS.get(unit);
  if (kind) return second ? undefined : beatOfNote((Number(amount) / 4) * kind);
  return beatOf(RATES.get(unit)?.(Number(amount) * Number(second ?? 1)) ?? 0);
}

const SHORTEST_MS = Math.ceil(MINUTE_MS / (BEATS.max * TICKS.max));

export const INTERVALS = `a time from ${SHORTEST_MS} to ${MINUTE_MS / BEATS.min} ms, or a note value such as 4n, 8nd or 16nt`;

// OSC 1.0 packets, to and from numbers.
import {
  fromBuffer,
  type OscArgInput,
  type OscArgOutputOrArray,
  type OscMessageOutput,
  timetagToDate,
  toBuffer,
} from 'osc-min';
import { clamp } from '../../dsp/core/units.ts';
import { viewOf } from '../../patch/inflate.ts';
import { spells } from '../spells.ts';
import { LONGEST_ADDRESS } from './address.ts';
import type { Heard, NumberType, Spoken } from './message.ts';
import { guessArguments } from './untagged.ts';

const MOST_ARGUMENTS = 16;
const IMMEDIATELY: [number, number] = [0, 1];
const BUNDLE_HEADER_BYTES = 16;

/** Messages that act together. */
export interface Delivery {
  /** In milliseconds since 1970. What is due at once lies in the past. */
  readonly due: number;
  readonly messages: readonly Heard[];
}

function numberOf(value: unknown): number {
  const isBlank = typeof value === 'object' || String(value).trim() === '';
  return !isBlank && Number.isFinite(Number(value)) ? Number(value) : Number.NaN;
}

const numbersIn = (argument: OscArgOutputOrArray): number | number[] =>
  argument.type === 'array' ? argument.value.flatMap(numbersIn) : numberOf(argument.value);

function readMessage(bytes: Uint8Array): Heard {
  const afterAddress = (bytes.indexOf(0) + 4) & ~3;
  const isTagged = spells(bytes, ',', afterAddress);
  const { address, args } = fromBuffer(
    isTagged ? bytes : bytes.subarray(0, afterAddress),
  ) as OscMessageOutput;
  const numbers = isTagged
    ? args.flatMap(numbersIn).slice(0, MOST_ARGUMENTS)
    : guessArguments(bytes.subarray(afterAddress), MOST_ARGUMENTS).map(numberOf);
  return { address, numbers };
}

/** Bundles are opened here, as osc-min drops their untagged messages. One inside another is never due before it. */
function deliveriesIn(bytes: Uint8Array, earliest: number): Delivery[] {
  if (!spells(bytes, '#bundle\0')) {
    const message = readMessage(bytes);
    return message.address.length > LONGEST_ADDRESS ? [] : [{ due: earliest, messages: [message] }];
  }
  const view = viewOf(bytes);
  const due = Math.max(earliest, timetagToDate([view.getUint32(8), view.getUint32(12)]).getTime());
  const deliveries: Delivery[] = [];
  for (let at = BUNDLE_HEADER_BYTES; at < bytes.length; ) {
    const start = at + 4;
    at = start + view.getUint32(at);
    if (at > bytes.length) throw new RangeError('An element is longer than its bundle.');
    try {
      deliveries.push(...deliveriesIn(bytes.subarray(start, at), due));
    } catch {
      // A bad element does not spoil the others.
    }
  }
  return deliveries;
}

/** A packet's messages, in their order, with one delivery for each time. Undefined if it is not OSC. */
export function readPacket(bytes: Uint8Array): Delivery[] | undefined {
  try {
    const byTime = new Map<number, Heard[]>();
    for (const { due, messages } of deliveriesIn(bytes, 0))
      byTime.get(due)?.push(...messages) ?? byTime.set(due, [...messages]);
    return [...byTime].map(([due, messages]) => ({ due, messages }));
  } catch {
    return undefined;
  }
}

function argumentOf(value: number, type: NumberType): OscArgInput {
  if (type === 'boolean') return value !== 0;
  if (type === 'string') return String(Number(value.toPrecision(7)));
  return { type, value: type === 'integer' ? clamp(Math.round(value), -(2 ** 31), 2 ** 31 - 1) : value };
}

/** One message goes bare, and several as a bundle. */
export function writePacket(spoken: readonly Spoken[]): Uint8Array<ArrayBuffer> {
  const elements = spoken.map(({ address, numbers, types }) => ({
    address,
    args: numbers.map((value, i) => argumentOf(value, types[i])),
  }));
  const { buffer } = toBuffer(elements.length === 1 ? elements[0] : { timetag: IMMEDIATELY, elements });
  return new Uint8Array(buffer as ArrayBuffer);
}

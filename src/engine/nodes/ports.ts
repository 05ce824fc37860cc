import type { Block } from '../../dsp/core/blocks.ts';
import type { StreamIn, StreamOut, StreamType } from './stream.ts';
import { FEATURES, LPC, NOISE, NOTES, PARTIALS, TRIGGERS } from './stream-types.ts';

/** Anything that is loaded from a file or made by a job. It is plain data, and is never changed. */
export interface Asset {
  readonly kind: string;
}

interface Described {
  /** What the cable carries: `signal`, `number`, a stream type's name, or an asset's kind. */
  readonly carries: string;
  readonly about: string;
  /** Folded away on the box until it is used. */
  readonly extra?: boolean;
  /** An inlet that only feeds a display, and so adds no latency. */
  readonly displayOnly?: boolean;
}

export interface SignalPort extends Described {
  readonly family: 'signal';
}

export interface NumberPort extends Described {
  readonly family: 'number';
  readonly unit: string;
}

export interface StreamPort<T = unknown> extends Described {
  readonly family: 'event' | 'frame';
  readonly type: StreamType<T>;
}

/** An outlet that a job fills. Assets come in through parameters, so there is no such inlet. */
export interface AssetPort<T extends Asset = Asset> extends Described {
  readonly family: 'asset';
  readonly carries: T['kind'];
  /** Never set: it only carries the asset's type. */
  readonly made?: T;
}

export type InletSpec = SignalPort | NumberPort | StreamPort;
export type OutletSpec = InletSpec | AssetPort;

export const signal = (about: string): SignalPort => ({ family: 'signal', carries: 'signal', about });

export const value = (about: string, unit = ''): NumberPort => ({
  family: 'number',
  carries: 'number',
  about,
  unit,
});

const stream =
  <T>(type: StreamType<T>) =>
  (about: string): StreamPort<T> => ({ family: type.family, carries: type.name, about, type });

export const triggers = stream(TRIGGERS);
export const notes = stream(NOTES);
export const features = stream(FEATURES);
export const partials = stream(PARTIALS);
export const noise = stream(NOISE);
export const lpcFrames = stream(LPC);

export const result = <T extends Asset>(kind: T['kind'], about: string): AssetPort<T> => ({
  family: 'asset',
  carries: kind,
  about,
});

export const extra = <P extends OutletSpec>(port: P): P => ({ ...port, extra: true });

export const displayOnly = <P extends InletSpec>(port: P): P => ({ ...port, displayOnly: true });

/** `samples` is one block. An inlet's array may differ from block to block, and must not be changed. */
export interface SignalEnd extends Block {
  readonly connected: boolean;
}

/** One value per block. An outlet keeps its value until it is set again. */
export interface NumberEnd {
  readonly connected: boolean;
  value: number;
}

export type Inlet<P> = P extends SignalPort
  ? SignalEnd
  : P extends NumberPort
    ? Readonly<NumberEnd>
    : P extends StreamPort<infer T>
      ? StreamIn<T>
      : never;

export type Outlet<P> = P extends SignalPort
  ? SignalEnd
  : P extends NumberPort
    ? NumberEnd
    : P extends StreamPort<infer T>
      ? StreamOut<T>
      : never;

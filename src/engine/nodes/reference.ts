// A node's declarations in words. The reference pages, the editor's reference and its tooltips all come from here.
import { own } from '../../patch/patch.ts';
import type { Library, NodeDefinition } from './node.ts';
import { describeParam, type ParamSpec } from './params.ts';
import type { OutletSpec } from './ports.ts';

/** What each type of cable holds, with its units. Backticks mark names, here and in every text below. */
export const CABLE_TYPES: Readonly<Record<string, string>> = {
  signal: 'Samples of sound; ±1 is full scale.',
  number: 'One value for each block of 128 samples.',
  trigger: 'A moment, exact to the sample, with no value.',
  notes: 'Notes by MIDI key, with velocity and pressure from 0 to 1 and bend in semitones.',
  features: 'Pitch and brightness in Hz, loudness in dB, noisiness from 0 to 1, and onsets.',
  partials:
    'Sinusoids, each with a frequency in Hz and an amplitude; 1 is full scale. They may be harmonics, free partials, Bark bands or several voices.',
  noise: 'The level of noise in dB, as a smooth curve over frequency in Hz.',
  lpc: 'An all-pole filter, with the pitch in Hz and the RMS level of its source.',
};

/** The type of a port, with its unit if it is a number. */
export function describePort(port: OutletSpec): string {
  if (port.family !== 'number') return port.carries;
  return port.unit ? `number, in ${port.unit}` : 'number, with no fixed unit';
}

/** With a true minus sign, and with no limits that are only there to keep a number finite. */
export function describeSetting(spec: ParamSpec): string {
  if (spec.kind === 'number' && spec.min <= -1e6 && spec.max >= 1e6 && !spec.unit) return 'any number';
  return describeParam(spec).replaceAll(' -', ' −');
}

export function describeDefault(spec: ParamSpec): string {
  const text = [spec.default].flat().join(spec.kind === 'list' ? ' ' : ', ');
  if (spec.kind !== 'number' && spec.kind !== 'list') return text || 'none';
  return `${text.replaceAll('-', '−')} ${spec.unit ?? ''}`.trim();
}

export interface ReferenceTable {
  /** The first names what the rows are, and the last is prose. */
  readonly columns: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

/** A node's inlets, outlets and parameters, as far as it has any. */
export function tablesOf({ inlets, outlets, params }: NodeDefinition): ReferenceTable[] {
  const ports = (specs: NodeDefinition['outlets']): string[][] =>
    Object.entries(specs).map(([name, port]) => [name, describePort(port), port.about]);
  const settings = Object.entries(params).map(([name, spec]) => [
    name,
    describeSetting(spec) + (spec.kind === 'number' && spec.perSample ? ', or a signal' : ''),
    describeDefault(spec),
    spec.about,
  ]);
  return [
    { columns: ['Inlet', 'Takes', 'Meaning'], rows: ports(inlets) },
    { columns: ['Outlet', 'Gives', 'Meaning'], rows: ports(outlets) },
    { columns: ['Parameter', 'Takes', 'Default', 'Meaning'], rows: settings },
  ].filter(({ rows }) => rows.length > 0);
}

/** Such as "Plots: Pitch, Loudness.", or nothing. */
export function describeDisplays({ displays = {} }: NodeDefinition): string {
  const titles = Object.entries(displays).map(([name, { title }]) => `${title} (\`${name}\`)`);
  return titles.length > 0 ? `${titles.length > 1 ? 'Displays' : 'Display'}: ${titles.join(', ')}.` : '';
}

export const contentsOf = (type: string): string | undefined => own(CABLE_TYPES, type);

/** The shipped patch that shows a node at work. A file's name has no tilde, so `gate~` beside `gate` is `gate-signal`. */
export function helpPatchOf(type: string, library: Library): string {
  const bare = type.replace(/~$/, '');
  return `help/${bare}${bare !== type && library.has(bare) ? '-signal' : ''}`;
}

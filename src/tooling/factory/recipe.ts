import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Sound } from '../../dsp/core/sound.ts';
import { readAsset } from '../../formats/assets.ts';
import type { FactoryEntry } from '../../formats/factory.ts';

/** How one factory asset is made. Each file in `recipes/` exports a list of these. */
export interface Recipe extends Omit<FactoryEntry, 'file' | 'hash'> {
  make(): Promise<{ bytes: Uint8Array; extension: string }>;
}

export const packageFolder = (name: string): string =>
  dirname(createRequire(import.meta.url).resolve(`${name}/package.json`));

export const readRecording = (path: string): Promise<Sound> =>
  readAsset<Sound>(readFileSync(path), 'sound', path);

export const RECORDED_INSTRUMENTS = [
  'violin',
  'cello',
  'flute',
  'clarinet',
  'trumpet',
  'french-horn',
] as const;

export const RECORDINGS_CREDIT = 'Recordings from tonejs-instruments by Nicholaus P. Brosowsky, CC BY 3.0';

/** An instrument's recorded notes. A file's name can be an octave off: measure its pitch. */
export function recordedNotes(instrument: string): string[] {
  const folder = packageFolder(`tonejs-instrument-${instrument}-mp3`);
  return readdirSync(folder)
    .filter((name) => name.endsWith('.mp3'))
    .sort()
    .map((name) => join(folder, name));
}

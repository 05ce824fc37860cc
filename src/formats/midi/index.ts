import type { Score } from '../../dsp/notes/score.ts';
import type { AssetFormat } from '../asset-format.ts';
import { isMidi, readMidi } from './reader.ts';
import { writeMidi } from './writer.ts';

export const midiFormat: AssetFormat<Score> = {
  kind: 'score',
  extension: '.mid',
  recognises: isMidi,
  read: readMidi,
  write: writeMidi,
};

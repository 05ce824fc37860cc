import type { Tracks } from '../../dsp/tracks/tracks.ts';
import type { AssetFormat } from '../asset-format.ts';
import { spells } from '../spells.ts';
import { readSdif } from './reader.ts';
import { writeSdif } from './writer.ts';

export const sdifFormat: AssetFormat<Tracks> = {
  kind: 'tracks',
  extension: '.sdif',
  recognises: (bytes) => spells(bytes, 'SDIF'),
  read: readSdif,
  write: writeSdif,
};

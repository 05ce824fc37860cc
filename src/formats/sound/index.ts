import type { Sound } from '../../dsp/core/sound.ts';
import type { AssetFormat } from '../asset-format.ts';
import { containerOf } from './containers.ts';
import { readSound } from './read.ts';
import { writeWav } from './wav-writer.ts';

export const soundFormat: AssetFormat<Sound> = {
  kind: 'sound',
  extension: '.wav',
  reads: 'WAV, AIFF, CAF, FLAC, MP3, Ogg, Opus, M4A and WebM',
  recognises: (bytes) => containerOf(bytes) !== undefined,
  read: readSound,
  write: (recording) => writeWav(recording, 32),
};

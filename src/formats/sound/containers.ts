import { spells } from '../spells.ts';
import { frameAt, nextRun } from './mp3-frames.ts';
import { withoutTags } from './tags.ts';

export type Container = 'WAV' | 'AIFF' | 'CAF' | 'FLAC' | 'Ogg' | 'M4A' | 'WebM' | 'AAC' | 'MP3';

/** Photographs come in the container of M4A too. */
const PICTURE_BRANDS = ['hei', 'hev', 'mif', 'msf', 'avi', 'crx'];
/** A recording of a stream starts in the middle of a frame, and some programs leave zeros after a tag. */
const MP3_LEAD_BYTES = 8192;

/** MP3 comes last, as it has no signature and other containers may hold its frames. */
const SIGNS: Readonly<Record<Container, (bytes: Uint8Array) => boolean>> = {
  WAV: (bytes) =>
    ['RIFF', 'RIFX', 'RF64', 'BW64'].some((id) => spells(bytes, id)) && spells(bytes, 'WAVE', 8),
  AIFF: (bytes) => spells(bytes, 'FORM') && spells(bytes, 'AIF', 8),
  CAF: (bytes) => spells(bytes, 'caff\0'),
  FLAC: (bytes) => spells(bytes, 'fLaC'),
  Ogg: (bytes) => spells(bytes, 'OggS'),
  M4A: (bytes) => spells(bytes, 'ftyp', 4) && !PICTURE_BRANDS.some((brand) => spells(bytes, brand, 8)),
  WebM: (bytes) => spells(bytes, '\x1a\x45\xdf\xa3'),
  AAC: (bytes) => bytes[0] === 0xff && (bytes[1] & 0xf6) === 0xf0,
  MP3: (bytes) => !spells(bytes, 'RIFF') && Boolean(frameAt(bytes, 0) ?? nextRun(bytes, 0, MP3_LEAD_BYTES)),
};

/** What kind of sound file this is, by its content. */
export function containerOf(file: Uint8Array): Container | undefined {
  const bytes = withoutTags(file);
  const found = (Object.keys(SIGNS) as Container[]).find((name) => SIGNS[name](bytes));
  return found ?? (bytes.byteOffset > file.byteOffset ? 'MP3' : undefined);
}

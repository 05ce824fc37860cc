import type { Sound } from '../../dsp/core/sound.ts';
import { checkSoundSize } from '../../patch/limits.ts';
import { UserError } from '../../patch/user-error.ts';
import { type Container, containerOf } from './containers.ts';
import { CUT_OFF, damaged, ForeignCodec, type Warn } from './faults.ts';
import { type Survey, survey } from './foreign.ts';
import { mend } from './mend.ts';
import { withoutTags } from './tags.ts';

export interface ForeignFile extends Survey {
  readonly bytes: Uint8Array;
  readonly container: Container;
}

/** A decoder that the host has and Timbrel does not ship: the browser's own, or ffmpeg. */
export type HostDecoder = (file: ForeignFile) => Promise<Sound>;

type Reader = (bytes: Uint8Array, warn: Warn) => Sound | Promise<Sound>;

/** Each is loaded when its first file is read. */
const READERS: Partial<Record<Container, () => Promise<Reader>>> = {
  WAV: async () => (await import('./wav-reader.ts')).readWav,
  AIFF: async () => (await import('./aiff.ts')).readAiff,
  CAF: async () => (await import('./caf.ts')).readCaf,
  FLAC: async () => (await import('./flac.ts')).readFlac,
  Ogg: async () => (await import('./ogg.ts')).readOgg,
  MP3: async () => (await import('./mp3.ts')).readMp3,
};

async function decodeOwn(bytes: Uint8Array, container: Container, warn: Warn): Promise<Sound | undefined> {
  const read = await READERS[container]?.().catch(() => {
    throw new UserError(`The decoder for ${container} did not load. Check the connection.`);
  });
  try {
    return await read?.(bytes, warn);
  } catch (error) {
    if (error instanceof ForeignCodec) return undefined;
    // A compiled decoder traps on some damage.
    if (error instanceof WebAssembly.RuntimeError) throw damaged(container);
    throw error;
  }
}

export async function readSound(file: Uint8Array, warn: Warn, hostDecoder?: HostDecoder): Promise<Sound> {
  const [bytes, container] = [withoutTags(file), containerOf(file) as Container];
  const own = await decodeOwn(bytes, container, warn);
  if (own) return mend(own, warn);
  if (!hostDecoder) throw new ForeignCodec();
  const found = survey(bytes, container);
  const sound = await hostDecoder({ ...found, bytes, container });
  checkSoundSize(sound.channels.length, sound.channels[0]?.length ?? 0);
  if (found.isCut) warn(CUT_OFF);
  return mend(sound, warn);
}

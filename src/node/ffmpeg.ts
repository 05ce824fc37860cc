import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Container } from '../formats/sound/containers.ts';
import type { HostDecoder } from '../formats/sound/read.ts';
import { checkSoundSize, MOST_SAMPLES } from '../patch/limits.ts';
import { UserError } from '../patch/user-error.ts';

const DEMUXERS: Partial<Record<Container, string>> = { M4A: 'mov', WebM: 'matroska' };
const HEADER_ROOM = 65536;

/**
 * ffmpeg gets a copy of the bytes, as an M4A file cannot be read from a pipe. The container is named and only files
 * are allowed, so a playlist in disguise cannot make it open anything else.
 */
export const decodeWithFfmpeg: HostDecoder = async ({ bytes, container }) => {
  const folder = mkdtempSync(join(tmpdir(), 'timbrel-'));
  try {
    const copy = join(folder, 'sound');
    writeFileSync(copy, bytes);
    const demuxer = DEMUXERS[container] ?? container.toLowerCase();
    const input = [
      '-nostdin',
      '-v',
      'quiet',
      '-protocol_whitelist',
      'file',
      '-f',
      demuxer,
      '-i',
      `file:${copy}`,
    ];
    const output = ['-map', '0:a:0', '-map_metadata', '-1', '-c:a', 'pcm_f32le', '-f', 'wav', 'pipe:1'];
    const { error, stdout } = spawnSync('ffmpeg', [...input, ...output], {
      stdio: ['ignore', 'pipe', 'ignore'],
      maxBuffer: 4 * MOST_SAMPLES + HEADER_ROOM,
    });
    if ((error as NodeJS.ErrnoException)?.code === 'ENOBUFS') checkSoundSize(1, stdout.length / 4);
    if (error) {
      throw new UserError(
        `The sound in this ${container} file needs ffmpeg, which was not found. Install ffmpeg, or convert the file to WAV or FLAC.`,
      );
    }
    if (stdout.length === 0) {
      throw new UserError(
        `ffmpeg finds no sound in this ${container} file. It may be cut off or damaged. Copy or export it again.`,
      );
    }
    return (await import('../formats/sound/wav-reader.ts')).readWav(stdout, () => {});
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
};

import type { Sound } from '../../dsp/core/sound.ts';
import { joinBytes, viewOf } from '../../patch/inflate.ts';
import { checkSoundSize } from '../../patch/limits.ts';
import { spells } from '../spells.ts';
import { CUT_OFF, damaged, HOLES, type Warn } from './faults.ts';
import { frameAt, type Mp3Frame, nextRun } from './mp3-frames.ts';
import { inBatches, Pieces } from './pieces.ts';
import { isTagAt } from './tags.ts';

/** Where the first frame's Xing or Info tag can lie, by version and channel count. */
const TAG_PLACES = [13, 21, 36];

function declaredFrames(bytes: Uint8Array, first: Mp3Frame): number {
  const frame = bytes.subarray(first.at, first.at + first.size);
  const at = TAG_PLACES.find((place) => spells(frame, 'Xing', place) || spells(frame, 'Info', place));
  return at && at + 12 <= frame.length && frame[at + 7] & 1 ? viewOf(frame).getUint32(at + 8) : 0;
}

/** The decoder is given only whole frames of one rate, since it would write its complaints to the console. */
function wholeFrames(bytes: Uint8Array, warn: Warn): Mp3Frame[] {
  const frames: Mp3Frame[] = [];
  let [isCut, hasHoles] = [false, false];
  for (let frame = nextRun(bytes, 0) ?? frameAt(bytes, 0); frame; ) {
    const end: number = frame.at + frame.size;
    isCut = end > bytes.length;
    if (!isCut && frame.sampleRate === (frames[0] ?? frame).sampleRate) frames.push(frame);
    else hasHoles ||= !isCut;
    const next = frameAt(bytes, end);
    frame = next ?? nextRun(bytes, end);
    // Files that were joined end to end have their tags between them.
    hasHoles ||= Boolean(!next && frame && !isTagAt(bytes, end));
  }
  if (frames.length === 0) throw damaged('MP3');
  if (hasHoles) warn(HOLES);
  else if (isCut || frames.length < declaredFrames(bytes, frames[0])) warn(CUT_OFF);
  return frames;
}

export async function readMp3(bytes: Uint8Array, warn: Warn): Promise<Sound> {
  const frames = wholeFrames(bytes, warn);
  const channelCount = frames.some((frame) => frame.channelCount === 2) ? 2 : 1;
  checkSoundSize(channelCount, frames.length * frames[0].length);
  const pieces = new Pieces(channelCount);
  // Loaded apart, so that mpg123 lies in a file of its own, which its licence lets a user replace.
  const decoder = await (await import('@audio/decode-mp3')).decoder();
  for (const batch of inBatches(frames))
    pieces.add(
      decoder.decode(joinBytes(batch.map(({ at, size }) => bytes.subarray(at, at + size)))).channelData,
    );
  decoder.free();
  return pieces.join(frames[0].sampleRate);
}

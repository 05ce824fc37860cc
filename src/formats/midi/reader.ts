import { type MidiEvent, type MidiHeader, parseMidi } from 'midi-file';
import type { Seconds } from '../../dsp/core/units.ts';
import { BEND_CENTRE, MidiDecoder, STATUS } from '../../dsp/notes/midi-decoder.ts';
import { type Gesture, type Score, type ScoreNote, scoreOf } from '../../dsp/notes/score.ts';
import { viewOf } from '../../patch/inflate.ts';
import { UserError } from '../../patch/user-error.ts';
import { CUT_OFF, type Warn } from '../sound/faults.ts';
import { spells } from '../spells.ts';

export const MAX_MIDI_BYTES = 4 * 2 ** 20;
const HEADER_BYTES = 14;
const CHUNK_HEAD_BYTES = 8;
/** Where the MIDI file starts in a RIFF wrapper (.rmi). */
const RIFF_BYTES = 20;
const OPENING_TEMPO: Seconds = 0.5;
/** Drum parts often end a note on the tick on which it starts. */
const SHORTEST_NOTE: Seconds = 0.001;
const DAMAGED = 'This MIDI file is damaged. Export it again from the program that made it.';

export const isMidi = (bytes: Uint8Array): boolean =>
  spells(bytes, 'MThd') || (spells(bytes, 'RMID', 8) && spells(bytes, 'MThd', RIFF_BYTES));

/** A damaged length can be negative, which would send the parser round in a circle. */
class ForwardBytes extends Uint8Array {
  override slice(start = 0, end = this.length): this {
    if (end < start) throw new RangeError('A negative length.');
    return this.subarray(start, end) as this;
  }
}

/** Reads a Standard MIDI File. */
export function readMidi(file: Uint8Array, warn: Warn): Score {
  if (file.length > MAX_MIDI_BYTES)
    throw new UserError(`A MIDI file may hold ${MAX_MIDI_BYTES / 2 ** 20} MB. Export fewer tracks or bars.`);
  const { header, tracks } = parseTracks(spells(file, 'MThd') ? file : file.subarray(RIFF_BYTES), warn);
  const timeline: [tick: number, event: MidiEvent][] = [];
  let tick = 0;
  for (const track of tracks) {
    // The tracks of type 2 follow one another; those of the other types play together.
    if (header.format !== 2) tick = 0;
    for (const event of track) {
      if (!(event.deltaTime >= 0)) throw new UserError(DAMAGED);
      tick += event.deltaTime;
      timeline.push([tick, event]);
    }
  }
  timeline.sort(([a], [b]) => a - b);
  const score = perform(timeline, header);
  if (!Number.isFinite(score.duration)) throw new UserError(DAMAGED);
  if (score.notes.length === 0) throw new UserError('This MIDI file holds no notes.');
  return score;
}

/** Parses track by track, so as to skip the chunks that makers add and to keep what a cut-off file holds. */
function parseTracks(bytes: Uint8Array, warn: Warn): { header: MidiHeader; tracks: MidiEvent[][] } {
  if (bytes.length < HEADER_BYTES) throw new UserError(DAMAGED);
  const view = viewOf(bytes);
  const opening = [...bytes.subarray(0, 4), 0, 0, 0, 6, bytes[8], bytes[9], 0, 1, bytes[12], bytes[13]];
  const tracks: MidiEvent[][] = [];
  for (let start = 0, end = 0; start + CHUNK_HEAD_BYTES <= bytes.length; start = end) {
    end = start + CHUNK_HEAD_BYTES + view.getUint32(start + 4);
    if (!spells(bytes, 'MTrk', start)) continue;
    const chunk = bytes.subarray(start, end);
    const single = new ForwardBytes(HEADER_BYTES + chunk.length);
    single.set(opening);
    single.set(chunk, HEADER_BYTES);
    if (end > bytes.length) warn(CUT_OFF);
    tracks.push(parseTrack(single, end > bytes.length));
  }
  return { header: parseMidi(opening).header, tracks };
}

/** The last event of a cut-off track is not whole. */
function parseTrack(single: ForwardBytes, isCut: boolean): MidiEvent[] {
  for (let trimmed = 0; trimmed <= (isCut ? 4 : 0); trimmed++) {
    try {
      const [events] = parseMidi(single.subarray(0, single.length - trimmed)).tracks;
      return isCut ? events.slice(0, -1) : events;
    } catch {
      // It throws bare strings that would mean nothing to a musician.
    }
  }
  throw new UserError(DAMAGED);
}

function perform(timeline: readonly (readonly [number, MidiEvent])[], header: MidiHeader): Score {
  const notes: ScoreNote[] = [];
  const gestures: Gesture[] = [];
  const sounding = new Map<number, { start: Seconds; velocity: number }>();
  let time = 0;
  const decoder = new MidiDecoder((action, key, value, channel) => {
    const slot = 128 * channel + key;
    const begun = sounding.get(slot);
    if (action === 'on') sounding.set(slot, { start: time, velocity: value });
    else if (action === 'bend' || action === 'pressure') gestures.push({ time, action, key, value, channel });
    else if (begun)
      notes.push({ ...begun, duration: Math.max(SHORTEST_NOTE, time - begun.start), key, channel });
  });

  const { ticksPerBeat, framesPerSecond = 0, ticksPerFrame = 0 } = header;
  const frameRate = framesPerSecond === 29 ? 30 / 1.001 : framesPerSecond;
  let tickLength = ticksPerBeat ? OPENING_TEMPO / ticksPerBeat : 1 / (frameRate * ticksPerFrame);
  let lastTick = 0;
  for (const [tick, event] of timeline) {
    time += (tick - lastTick) * tickLength;
    lastTick = tick;
    if (event.type === 'setTempo' && ticksPerBeat)
      tickLength = event.microsecondsPerBeat / 1e6 / ticksPerBeat;
    const message = messageIn(event);
    if (message && 'channel' in event)
      decoder.decode(16 * message[0] + event.channel, message[1], message[2]);
  }
  decoder.silence();
  return scoreOf(notes, gestures, time);
}

function messageIn(event: MidiEvent): [kind: number, first: number, second: number] | undefined {
  switch (event.type) {
    case 'noteOn':
      return [STATUS.on, event.noteNumber, event.velocity];
    case 'noteOff':
      return [STATUS.off, event.noteNumber, 0];
    case 'noteAftertouch':
      return [STATUS.keyPressure, event.noteNumber, event.amount];
    case 'controller':
      return [STATUS.control, event.controllerType, event.value];
    case 'channelAftertouch':
      return [STATUS.pressure, event.amount, 0];
    case 'pitchBend':
      return [STATUS.bend, event.value + BEND_CENTRE, (event.value + BEND_CENTRE) >> 7];
    default:
      return undefined;
  }
}

import { type MidiEvent, writeMidi as writeEvents } from 'midi-file';
import { clamp, type Seconds, type Semitones } from '../../dsp/core/units.ts';
import { BEND_CENTRE, CONTROLLER, USUAL_BEND_RANGE } from '../../dsp/notes/midi-decoder.ts';
import { CHANNELS, type Gesture, type Score } from '../../dsp/notes/score.ts';

const TICKS_PER_BEAT = 9600;
const BEAT: Seconds = 0.5;

const tickAt = (time: Seconds): number => Math.round((time / BEAT) * TICKS_PER_BEAT);
const toByte = (value: number, least = 0): number => clamp(Math.round(value), least, 127);
const channelOf = ({ channel }: { channel: number }): number => (channel - 1) % CHANNELS;

/** A type 0 file at 120 beats a minute. Keys are rounded to whole notes. */
export function writeMidi({ notes, gestures = [], duration }: Score): Uint8Array {
  const bends = gestures.filter(({ action }) => action === 'bend');
  const range = bends.reduce(
    (most, { value }) => Math.max(most, Math.ceil(Math.abs(value))),
    USUAL_BEND_RANGE,
  );
  const strike = (type: 'noteOn' | 'noteOff'): MidiEvent[] =>
    notes.map((note) => ({
      type,
      deltaTime:
        type === 'noteOn'
          ? tickAt(note.start)
          : Math.max(tickAt(note.start) + 1, tickAt(note.start + note.duration)),
      channel: channelOf(note),
      noteNumber: toByte(note.key),
      velocity: type === 'noteOn' ? toByte(127 * note.velocity, 1) : 0,
    }));
  // Until the end, `deltaTime` counts from the start. Events on one tick keep this order.
  const events: MidiEvent[] = [
    { type: 'setTempo', deltaTime: 0, microsecondsPerBeat: BEAT * 1e6 } as const,
    ...[...new Set(bends.map(channelOf))].flatMap((channel) => bendRange(channel, range)),
    ...strike('noteOff'),
    ...gestures.map((gesture) => eventOf(gesture, range)),
    ...strike('noteOn'),
  ].sort((a, b) => a.deltaTime - b.deltaTime);
  events.push({
    type: 'endOfTrack',
    deltaTime: Math.max(tickAt(duration), events[events.length - 1].deltaTime),
  });
  const track = events.map((event, i) => ({
    ...event,
    deltaTime: event.deltaTime - (events[i - 1]?.deltaTime ?? 0),
  }));
  return Uint8Array.from(
    writeEvents({ header: { format: 0, numTracks: 1, ticksPerBeat: TICKS_PER_BEAT }, tracks: [track] }),
  );
}

const bendRange = (channel: number, range: Semitones): MidiEvent[] =>
  [
    [CONTROLLER.registeredHigh, 0],
    [CONTROLLER.registeredLow, 0],
    [CONTROLLER.data, toByte(range)],
  ].map(([controllerType, value]) => ({ type: 'controller', deltaTime: 0, channel, controllerType, value }));

function eventOf(gesture: Gesture, range: Semitones): MidiEvent {
  const { action, key, value, time } = gesture;
  const place = { deltaTime: tickAt(time), channel: channelOf(gesture) };
  if (action === 'bend') {
    const steps = clamp(Math.round((BEND_CENTRE * value) / range), -BEND_CENTRE, BEND_CENTRE - 1);
    return { ...place, type: 'pitchBend', value: steps };
  }
  const amount = toByte(127 * value);
  return key < 0
    ? { ...place, type: 'channelAftertouch', amount }
    : { ...place, type: 'noteAftertouch', noteNumber: toByte(key), amount };
}

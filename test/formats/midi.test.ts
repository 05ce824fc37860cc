import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scoreOf } from '../../src/dsp/notes/score.ts';
import { isMidi, MAX_MIDI_BYTES, readMidi } from '../../src/formats/midi/reader.ts';
import { writeMidi } from '../../src/formats/midi/writer.ts';
import { UserError } from '../../src/patch/user-error.ts';

const chunk = (name, body) => [...Buffer.from(name), 0, 0, body.length >> 8, body.length & 255, ...body];
const END = [0, 0xff, 0x2f, 0];
/** Spelled byte by byte from the standard, at 96 ticks a beat. */
const file = (type, ...tracks) =>
  Uint8Array.from([
    ...chunk('MThd', [0, type, 0, tracks.length, 0, 96]),
    ...tracks.flatMap((track) => chunk('MTrk', [...track.flat(), ...END])),
  ]);
const read = (bytes, warn = () => {}) => readMidi(bytes, warn);
const round = (x) => Number(x.toFixed(6));
const notesIn = (bytes) =>
  read(bytes).notes.map(({ key, start, duration }) => [key, start, duration].map(round));

const RUNNING = [
  [0, 0x90, 60, 100],
  [96, 60, 0],
  [0, 62, 100],
  [96, 62, 0],
];

test('running status and zero velocity end and start notes', () => {
  expect(notesIn(file(0, RUNNING))).toEqual([
    [60, 0, 0.5],
    [62, 0.5, 0.5],
  ]);
});

test("a tempo change in one track moves the other tracks' notes", () => {
  const oneSecondBeats = [[96, 0xff, 0x51, 3, 0x0f, 0x42, 0x40]];
  expect(notesIn(file(1, oneSecondBeats, RUNNING))).toEqual([
    [60, 0, 0.5],
    [62, 0.5, 1],
  ]);
});

test('the sustain pedal holds notes until it is lifted', () => {
  expect(notesIn(file(0, [[0, 0xb0, 64, 127], ...RUNNING, [96, 0xb0, 64, 0]]))).toEqual([
    [60, 0, 1.5],
    [62, 0.5, 1],
  ]);
});

test('a bend follows the range that the file sets', () => {
  const range = [0, 0xb0, 101, 0, 0, 100, 0, 0, 6, 12];
  const { gestures } = read(file(0, [range, [0, 0xe0, 0, 0x60], ...RUNNING]));
  expect(gestures).toEqual([{ time: 0, action: 'bend', key: -1, value: 6, channel: 1 }]);
});

test('a cut-off file gives what it holds, with a warning', () => {
  const warnings = [];
  const score = read(file(0, RUNNING).slice(0, -6), (warning) => warnings.push(warning));
  expect(score.notes[0]).toMatchObject({ key: 60, duration: 0.5 });
  expect(warnings).toEqual([expect.stringContaining('cut off')]);
});

test('a file with no notes, or too many bytes, is refused by name', () => {
  expect(() => read(file(0, []))).toThrow('no notes');
  expect(() => read(new Uint8Array(MAX_MIDI_BYTES + 1))).toThrow('4 MB');
});

test('what is written reads back', () => {
  const step = fc.record({ key: fc.nat(127), velocity: fc.nat(126), channel: fc.nat(15), length: fc.nat(9) });
  fc.assert(
    fc.property(fc.array(step, { minLength: 1 }), (steps) => {
      const notes = steps.map(({ key, velocity, channel, length }, i) => ({
        start: i / 4,
        duration: (length + 1) / 40,
        key,
        velocity: (velocity + 1) / 127,
        channel: channel + 1,
      }));
      const near = notes.map((note) => ({
        ...note,
        start: expect.closeTo(note.start, 4),
        duration: expect.closeTo(note.duration, 4),
      }));
      expect(read(writeMidi(scoreOf(notes))).notes).toEqual(near);
    }),
    { seed: 1 },
  );
});

test('a damaged file gives a score or a plain refusal', () => {
  const whole = file(
    1,
    [[0, 0xff, 0x51, 3, 7, 0xa1, 0x20, 0, 0xf0, 2, 1, 0xf7]],
    [[0, 0xe0, 0, 9], ...RUNNING],
  );
  const place = fc.integer({ min: 4, max: whole.length - 1 });
  const damage = fc.array(fc.tuple(place, fc.oneof(fc.nat(255), fc.constant(255))), { maxLength: 8 });
  fc.assert(
    fc.property(damage, fc.oneof(place, fc.constant(whole.length)), (changes, length) => {
      const bytes = whole.slice(0, length);
      for (const [at, byte] of changes) bytes[at] = byte;
      expect(isMidi(bytes)).toBe(true);
      let score = scoreOf([]);
      try {
        score = read(bytes);
      } catch (error) {
        expect(error).toBeInstanceOf(UserError);
      }
      const numbers = [...score.notes, ...score.gestures].flatMap(Object.values);
      expect(numbers.filter((x) => typeof x !== 'string' && !Number.isFinite(x))).toEqual([]);
    }),
    { seed: 1, numRuns: 3000 },
  );
});

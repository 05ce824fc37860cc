// "Befiehl du deine Wege", from J. S. Bach's St Matthew Passion (BWV 244, no. 44), on a melody by H. L. Hassler.
// The notes are Bach's. The tempo, dynamics and breaths are ours, and the bass sounds an octave down, as basses do.

import { lerp, type Seconds } from '../../../dsp/core/units.ts';
import { type Gesture, type ScoreNote, scoreOf } from '../../../dsp/notes/score.ts';
import { writeMidi } from '../../../formats/midi/writer.ts';
import type { Recipe } from '../recipe.ts';

// A line of the hymn is eight beats in four voices, from the soprano down. A note is one beat unless it says
// otherwise, and the last of each line has a fermata.
const FIRST = [
  'F#4 B4 A4 G4 F#4 E4:2 F#4',
  'D4 D4 D4 D4:.5 E4:.5 E4:.5 D4:.5 D4 C#4 D4',
  'A3 G3 A3 B3:.5 A3:.5 A3 B3 A3 A3',
  'D3 G3 F#3 B2:.5 C#3:.5 D3 G2 A2 D3',
];
const SECOND = [
  'C#5 D5 D5 C#5:.5 B4:.5 C#5 B4:3',
  'E4 D4:.5 E4:.5 F#4 F#4:1.5 E4:.5 D4:3',
  'A#3 B3 B3 B3 A#3 B3:3',
  'C#3 B2:.5 C#3:.5 D3:.5 E3:.5 F#3 F#2 B2:3',
];
const FIFTH = [
  'D5 C#5:.5 B4:.5 A4 B4 C#5 D5:2 D5',
  'F#4 E4:.5 G4:.5 F#4:.5 E4:.5 D4 G4 G4 F#4:.5 E4:.5 F#4',
  'B3:.5 A3:.5 G3:.5 B3:.5 D4:.5 C#4:.5 B3:.5 A3:.5 G3:.5 A3:.5 B3 A3:.5 G3:.5 A3',
  'B2 E3 F#3 G3:.5 F#3:.5 E3 D3:2 D3',
];
const SIXTH = [
  'A4 B4 A4 G4 G4 F#4:3',
  'F#4 G4 F#4 F#4 E4 D#4:3',
  'D4 D4 C4 B3 B3 B3:3',
  'D3 G3:.5 F#3:.5 E3:.5 D#3:.5 E3:.5 F#3:.5 G3:.5 A3:.5 B3:3',
];
const SEVENTH = [
  'D5 C#5:.5 D5:.5 E5 D5 C#5 B4:2 C#5',
  'E4 E4 E4 F#4:.5 G#4:.5 A4 A4 G#4 A4',
  'B3 A3 B3 A3:.5 B3:.5 C#4:.5 A3:.5 F#4 E4 E4',
  'G#3 A3 G#3 F#3 E3 D#3 E3 A2',
];
const EIGHTH = [
  'F#4 G4 F#4 E4 A4 F#4:3',
  'D4:.5 C#4:.5 B3:.5 C#4:.5 D4 D4:.5 B3:.5 C#4 D4:3',
  'A3 G3 A3 A3 A3 A3:3',
  'D3 E3 F#3:.5 G3:.5 A3 A2 D3:3',
];

/** Each line with its velocity. The repeat is an echo. */
const LINES = [
  [FIRST, 0.7],
  [SECOND, 0.76],
  [FIRST, 0.48],
  [SECOND, 0.54],
  [FIFTH, 0.74],
  [SIXTH, 0.66],
  [SEVENTH, 0.88],
  [EIGHTH, 0.68],
] as const;

const BEATS = 8;
const BEAT: Seconds = 0.78;
const FERMATA: Seconds = 0.7;
const BREATH: Seconds = 0.3;
/** The bow lifts for this long between two notes of one pitch. */
const LIFT: Seconds = 0.07;
/** A fermata dies away to this share of its velocity. */
const FADED = 0.6;
const FADE_STEPS = 24;
const OCTAVES = [0, 0, 0, -1];

const keyOf = (name: string): number =>
  'C D EF G A B'.indexOf(name[0]) + Number(name[1] === '#') + 12 * (Number(name.at(-1)) + 1);

/** A line slows a little towards its cadence, and swells in the middle. */
const timeOf = (beat: number): Seconds => BEAT * (beat + 0.4 * (beat / BEATS) ** 4);
const swellAt = (beat: number): number => 0.92 + 0.12 * Math.sin((Math.PI * beat) / BEATS);

function notesOf(line: string, voice: number, from: Seconds, velocity: number): ScoreNote[] {
  const written = line.split(' ').map((word) => word.split(':'));
  let beat = 0;
  return written.map(([name, beats = '1'], i) => {
    const first = beat;
    beat += Number(beats);
    const [next] = written[i + 1] ?? [];
    const end = timeOf(beat) + (next ? 0 : FERMATA) - (next === name ? LIFT : 0);
    return {
      start: from + timeOf(first),
      duration: end - timeOf(first),
      key: keyOf(name) + 12 * OCTAVES[voice],
      velocity: velocity * swellAt(first) * (next ? 1 : FADED),
      channel: voice + 1,
    };
  });
}

/** A fermata is a soft note, pressed up to the level of its line and then let go. */
function diminuendo({ start, duration, velocity, channel }: ScoreNote): Gesture[] {
  const pressure = (velocity / FADED - velocity) / (1 - velocity);
  return Array.from({ length: FADE_STEPS + 1 }, (_, step) => ({
    action: 'pressure',
    time: start + (duration * step) / FADE_STEPS,
    key: -1,
    value: lerp(pressure, 0, (step / FADE_STEPS) ** 2),
    channel,
  }));
}

export default [
  {
    kind: 'score',
    name: 'chorale',
    title: 'Befiehl du deine Wege',
    credit: 'J. S. Bach, St Matthew Passion, BWV 244 no. 44, on a melody by H. L. Hassler; public domain',
    async make() {
      const length = timeOf(BEATS) + FERMATA + BREATH;
      const phrases = LINES.flatMap(([voices, velocity], i) =>
        voices.map((line, voice) => notesOf(line, voice, i * length, velocity)),
      );
      const gestures = phrases.flatMap((notes) => diminuendo(notes[notes.length - 1]));
      return { bytes: writeMidi(scoreOf(phrases.flat(), gestures)), extension: '.mid' };
    },
  },
] satisfies Recipe[];

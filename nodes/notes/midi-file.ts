import { unboxed } from '../../src/dsp/core/unboxed.ts';
import { CHANNELS, type Score } from '../../src/dsp/notes/score.ts';
import { ScorePlayer } from '../../src/dsp/notes/score-player.ts';
import {
  asset,
  BLOCK,
  defineNode,
  extra,
  notes,
  number,
  toggle,
  triggers,
} from '../../src/engine/authoring.ts';
import { NoteWriter } from '../shared/note-writer.ts';
import { integer, LOOP, PAUSE, TRANSPOSITION } from '../shared/params.ts';
import { PIANO_ROLL, pianoRoll } from '../shared/piano-roll.ts';

/** What a denser score holds waits for the next block. */
const MOST_PER_BLOCK = 128;
/** So that a loop of next to nothing cannot flood the outlet. */
const SHORTEST_LOOP = 0.05;

/** The score that last stood in for each engine's player. */
const standIns = new WeakMap<object, Score>();

export default defineNode({
  name: 'midi-file',
  summary: 'Plays the notes of a MIDI file.',
  details:
    'Drop a MIDI file on the box. It plays with its tempo changes, sustain pedal, bends and pressure, each event on its own sample. To give a patch a demonstration that steps aside for a player, wire this and a `keyboard` to the same inlet and turn on `standIn`.',
  inlets: {
    start: extra(triggers('Plays from the beginning. While this is wired, the score waits for it.')),
  },
  outlets: { notes: notes('The notes, bends and pressure.') },
  params: {
    score: asset<Score>('score', { default: 'melody', about: 'The MIDI file.' }),
    loop: LOOP,
    speed: number({ unit: '×', min: 0.125, max: 8, default: 1, log: true, about: 'Multiplies the tempo.' }),
    transpose: integer({ ...TRANSPOSITION, about: 'Moves every note.' }),
    channel: integer({ min: 0, max: CHANNELS, default: 0, about: 'The only channel to play; 0 plays all.' }),
    pause: PAUSE,
    standIn: toggle({ default: false, live: true, about: 'Falls silent once you play a keyboard.' }),
  },
  displays: { roll: PIANO_ROLL },
  create({ inlets, outlets, params, clock, sampleRate, hands }) {
    const { score } = params;
    const writer = new NoteWriter(outlets.notes);
    const player = new ScorePlayer(score, writer.write);
    const head = unboxed({ time: 0, started: false });
    if (params.standIn) {
      // A score that is chosen in place of another is meant to be heard. The first may only have been slow to load.
      if ((standIns.get(hands) ?? score) !== score) hands.played = false;
      standIns.set(hands, score);
    }

    function restart(): void {
      player.rewind();
      head.time = 0;
    }

    return {
      process() {
        const { start } = inlets;
        const step = params.speed / sampleRate;
        const end = Math.max(SHORTEST_LOOP, score.duration + params.pause * params.speed);
        player.transpose = params.transpose;
        player.channel = params.channel;
        head.started ||= !start.connected;
        writer.time = clock.now;
        if (params.standIn && hands.played) return restart();
        let room = MOST_PER_BLOCK;
        // It leaps from one sample on which something may happen to the next.
        for (let i = 0, next = 0, leap = 0; i < BLOCK; i += leap) {
          writer.time = clock.now + i;
          for (; next < start.count && start.at(next).time === writer.time; next++) {
            restart();
            head.started = true;
          }
          leap = (next < start.count ? start.at(next).time - clock.now : BLOCK) - i;
          if (!head.started) continue;
          const again = params.loop && writer.time < clock.end ? end : Number.POSITIVE_INFINITY;
          if (head.time + step / 2 >= again) {
            // The part of a sample that is left over is carried on, so that the loop does not drift.
            const over = head.time - again;
            restart();
            if (over < step) head.time = over;
          }
          for (; room > 0 && player.nextTime < head.time + step / 2; room--) player.step();
          const quiet = (Math.min(player.nextTime, again) - head.time) / step;
          leap = Math.max(1, Math.min(leap, quiet)) | 0;
          head.time += leap * step;
        }
      },
      view: () => pianoRoll(score, head.time),
      duration: () => score.duration / params.speed,
    };
  },
});

import type { Seconds } from '../core/units.ts';
import type { NoteSink } from './midi-decoder.ts';
import { CHANNELS, type Score } from './score.ts';

/** When one more note starts, the oldest ends. */
const MOST_SOUNDING = 128;

/** Walks through a score one event at a time, without allocating. Ends come first, then gestures, then starts. */
export class ScorePlayer {
  /** Added to the keys of the notes that start from now on. */
  transpose = 0;
  /** The only channel to play, or 0 for all. */
  channel = 0;
  /** The time of the next event, or infinity after the last. */
  nextTime: Seconds = 0;
  private nextNote = 0;
  private nextGesture = 0;
  private count = 0;
  private firstToEnd = -1;
  private readonly ends = new Float64Array(MOST_SOUNDING);
  private readonly keys = new Float64Array(MOST_SOUNDING);
  private readonly channels = new Uint16Array(MOST_SOUNDING);
  private readonly bent = new Uint8Array(CHANNELS + 1);

  constructor(
    private readonly score: Score,
    private readonly emit: NoteSink,
  ) {
    this.lookAhead();
  }

  /** Plays the event at `nextTime`. */
  step(): void {
    const { notes, gestures } = this.score;
    const gesture = gestures?.[this.nextGesture];
    if (this.firstToEnd >= 0 && this.ends[this.firstToEnd] === this.nextTime) {
      this.end(this.firstToEnd);
    } else if (gesture?.time === this.nextTime) {
      const { action, key, value, channel } = gesture;
      this.nextGesture++;
      if (this.plays(channel)) this.emit(action, key < 0 ? key : key + this.transpose, value, channel);
      if (this.plays(channel) && action === 'bend') this.bent[channel] = 1;
    } else {
      const note = notes[this.nextNote++];
      if (this.plays(note.channel)) {
        if (this.count === MOST_SOUNDING) this.end(0);
        // A hair early, so that rounding cannot put an end after the next start of the same key.
        this.ends[this.count] = Math.max(note.start, note.start + note.duration - 1e-9);
        this.keys[this.count] = note.key + this.transpose;
        this.channels[this.count++] = note.channel;
        this.emit('on', note.key + this.transpose, note.velocity, note.channel);
      }
    }
    this.lookAhead();
  }

  /** Ends what sounds, lets go of the bends, and goes back to the start. */
  rewind(): void {
    while (this.count > 0) this.end(0);
    for (let channel = 1; channel <= CHANNELS; channel++)
      if (this.bent[channel]) this.emit('bend', -1, 0, channel);
    this.bent.fill(0);
    this.nextNote = 0;
    this.nextGesture = 0;
    this.lookAhead();
  }

  private plays(channel: number): boolean {
    return this.channel === 0 || this.channel === channel;
  }

  private end(slot: number): void {
    this.emit('off', this.keys[slot], 0, this.channels[slot]);
    this.ends.copyWithin(slot, slot + 1, this.count);
    this.keys.copyWithin(slot, slot + 1, this.count);
    this.channels.copyWithin(slot, slot + 1, this.count);
    this.count--;
  }

  private lookAhead(): void {
    const { ends, score } = this;
    let first = -1;
    for (let i = 0; i < this.count; i++) if (first < 0 || ends[i] < ends[first]) first = i;
    this.firstToEnd = first;
    this.nextTime = Math.min(
      first < 0 ? Number.POSITIVE_INFINITY : ends[first],
      score.gestures?.[this.nextGesture]?.time ?? Number.POSITIVE_INFINITY,
      score.notes[this.nextNote]?.start ?? Number.POSITIVE_INFINITY,
    );
  }
}

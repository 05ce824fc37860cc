import { type Hertz, keyToHz, type Semitones } from '../core/units.ts';
import { CHANNELS, type Note } from './score.ts';

/** One note, from its start until its voice is given to another. */
export class Voice {
  /** Whether its key is down. After that it may still ring. */
  held = false;
  key = -1;
  channel = 0;
  velocity = 0;
  /** Its channel's bend and its own together. */
  bend: Semitones = 0;
  ownBend: Semitones = 0;
  /** That of its key and its bend. */
  pitch: Hertz = 0;
  pressure = 0;
  /** When it last started or ended, counted in notes. */
  turn = 0;

  constructor(readonly index: number) {}

  /** Whether the note speaks to this voice. */
  answers({ action, key, channel }: Readonly<Note>): boolean {
    return action === 'allOff' || (channel === this.channel && (key === this.key || key < 0));
  }
}

/**
 * Shares a fixed number of voices among notes, without allocating. A new note takes the voice that last played
 * its key, else the one released longest ago, else the one held longest.
 */
export class Voices {
  readonly all: readonly Voice[];
  private readonly bends = new Float64Array(CHANNELS + 1);
  private readonly pressures = new Float64Array(CHANNELS + 1);
  private turns = 0;

  /** For a node that plays one note at a time, the count is how many held keys it remembers. */
  constructor(count = 16) {
    this.all = Array.from({ length: count }, (_, index) => new Voice(index));
  }

  /** Brings the voices up to date with one note. For an "on", it gives the voice that must start. */
  play(note: Readonly<Note>): Voice | undefined {
    const { action, key, value, channel } = note;
    if (action === 'on') return this.start(note);
    if (action === 'allOff') {
      this.bends.fill(0);
      this.pressures.fill(0);
    } else if (key < 0 && action !== 'off') {
      (action === 'bend' ? this.bends : this.pressures)[channel] = value;
    }
    for (let i = 0; i < this.all.length; i++) {
      const voice = this.all[i];
      if (!voice.answers(note)) continue;
      if (action === 'pressure') voice.pressure = value;
      else if (action === 'bend') {
        if (key >= 0) voice.ownBend = value;
        voice.bend = voice.ownBend + (this.bends[channel] ?? 0);
        voice.pitch = keyToHz(voice.key + voice.bend);
      } else if (voice.held) {
        voice.held = false;
        voice.turn = ++this.turns;
      }
    }
    return undefined;
  }

  /** The held note that started last, which is the one that a single voice should play. */
  newest(): Voice | undefined {
    let newest: Voice | undefined;
    for (let i = 0; i < this.all.length; i++) {
      const voice = this.all[i];
      if (voice.held && (!newest || voice.turn > newest.turn)) newest = voice;
    }
    return newest;
  }

  private start(note: Readonly<Note>): Voice {
    const voice = this.choose(note);
    voice.held = true;
    voice.key = note.key;
    voice.channel = note.channel;
    voice.velocity = note.value;
    voice.ownBend = 0;
    voice.bend = this.bends[note.channel] ?? 0;
    voice.pitch = keyToHz(voice.key + voice.bend);
    voice.pressure = this.pressures[note.channel] ?? 0;
    voice.turn = ++this.turns;
    return voice;
  }

  private choose(note: Readonly<Note>): Voice {
    let best = this.all[0];
    for (let i = 0; i < this.all.length; i++) {
      const voice = this.all[i];
      if (voice.answers(note)) return voice;
      if (voice.held === best.held ? voice.turn < best.turn : best.held) best = voice;
    }
    return best;
  }
}

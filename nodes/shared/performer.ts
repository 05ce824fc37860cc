// What the players of analysed notes have in common: keys, voices, and playing the note by itself.

import { unboxed } from '../../src/dsp/core/unboxed.ts';
import type { Hertz, Samples, Seconds } from '../../src/dsp/core/units.ts';
import { Voices } from '../../src/dsp/notes/voices.ts';
import type { Outline } from '../../src/dsp/tracks/outline.ts';
import { type Pace, Playhead } from '../../src/dsp/tracks/playhead.ts';
import {
  BLOCK,
  extra,
  type NodeContext,
  type Note,
  notes,
  number,
  toggle,
  triggers,
} from '../../src/engine/authoring.ts';
import { FrameClock } from './frame-clock.ts';
import { integer, logSeconds, TRANSPOSITION } from './params.ts';

export const MOST_VOICES = 16;
const PAUSE: Seconds = 0.6;
/** The velocity that plays a note at its recorded level. */
const USUAL_VELOCITY = 0.8;
/** Frames are at most this far apart, to keep the detail of an attack. */
const LONGEST_SPAN: Seconds = 0.002;

export const PERFORMER_INLETS = { notes: notes('Keys to play it from, at any pitch and length.') };

export const PERFORMER_OUTLETS = {
  began: extra(triggers('Fires each time the note starts by itself, to keep a `player~` in step.')),
};

export const PERFORMER_PARAMS = {
  transpose: number({ ...TRANSPOSITION, about: 'Moves every note.' }),
  speed: number({
    unit: '×',
    min: 0.05,
    max: 8,
    default: 1,
    log: true,
    about: 'Runs through the note faster or slower, at the same pitch.',
  }),
  voices: integer({ min: 1, max: MOST_VOICES, default: 1, about: 'How many keys can sound at once.' }),
  release: logSeconds({
    min: 0.01,
    max: 10,
    default: 0.4,
    about: 'The longest that a note rings on after its key is let go.',
  }),
  audition: toggle({
    default: true,
    live: true,
    about: 'Plays by itself, at its own pitch and level, until a key is played.',
  }),
  loop: toggle({ default: true, live: true, about: 'Repeats the audition.' }),
};

type Context = Pick<
  NodeContext<typeof PERFORMER_INLETS, typeof PERFORMER_OUTLETS, typeof PERFORMER_PARAMS>,
  'inlets' | 'outlets' | 'params' | 'clock' | 'sampleRate'
>;

export class Performer {
  readonly heads: readonly Playhead[];
  /** The samples between two frames, unless a note cuts one short. */
  readonly span: Samples;
  /** The pitch of the audition. */
  ownPitch: Hertz = 0;
  private readonly pace: Pace = unboxed({ time: 0, speed: 1, release: 1 });
  private readonly frames: FrameClock<Note>;
  /** By head, whether it has just been started or let go. */
  private readonly isFresh = new Uint8Array(MOST_VOICES);
  private voices: Voices;
  private played = false;
  private auditioning = false;
  /** Since the audition last began, in the note's own time. */
  private elapsed: Seconds = 0;

  constructor(
    private readonly outline: Outline,
    private readonly context: Context,
  ) {
    this.heads = Array.from({ length: MOST_VOICES }, () => new Playhead(outline));
    this.span = Math.min(BLOCK, 2 ** Math.floor(Math.log2(LONGEST_SPAN * context.sampleRate)));
    this.frames = new FrameClock(
      context.inlets.notes,
      context.clock,
      this.span,
      (note) => this.hear(note),
      (note) => note.action !== 'pressure',
    );
    this.voices = new Voices(context.params.voices);
    this.ownPitch = outline.pitch;
  }

  /** How much of the frame before the newest was cut off. */
  get cut(): Samples {
    return this.frames.cut;
  }

  /** Moves every head on to the end of this block's next frame, and gives the offset at which that starts, or `BLOCK`. */
  next(): Samples {
    const { voices } = this.context.params;
    if (voices !== this.voices.all.length) {
      for (const voice of this.voices.all) if (voice.held) this.heads[voice.index].release();
      this.voices = new Voices(voices);
    }
    const offset = this.frames.next();
    if (offset < BLOCK) this.advance(offset);
    return offset;
  }

  /** For the node's `Processor`. An endless note is not a source that ends. */
  timing(): { duration?(): Seconds; tail(): Seconds } {
    const { params } = this.context;
    const tail = (): Seconds => (params.audition && !this.played ? 0 : params.release);
    return this.isEndless || !params.audition
      ? { tail }
      : { tail, duration: () => this.length / params.speed };
  }

  private get isEndless(): boolean {
    return this.outline.frames === Number.POSITIVE_INFINITY;
  }

  private get length(): Seconds {
    return this.outline.hop * this.outline.frames;
  }

  private advance(offset: Samples): void {
    const { pace, isFresh, span, cut } = this;
    const { transpose, speed, release } = this.context.params;
    const ratio = transpose === 0 ? 1 : 2 ** (transpose / 12);
    pace.speed = speed;
    pace.release = release;
    this.audition(offset);
    for (let v = 0; v < MOST_VOICES; v++) {
      const head = this.heads[v];
      if (!head.sounds) continue;
      const voice = this.voices.all[v];
      if (v === 0 && this.auditioning) head.pitch = this.ownPitch * ratio;
      else if (voice?.key >= 0) head.pitch = voice.pitch * ratio;
      // A head that carries on has already been through the part that was cut off.
      pace.time = (isFresh[v] ? span : span - cut) / this.context.sampleRate;
      isFresh[v] = 0;
      head.advance(pace);
    }
  }

  private hear(note: Readonly<Note>): void {
    const { all } = this.voices;
    const ends = note.action === 'off' || note.action === 'allOff';
    for (let v = 0; ends && v < all.length; v++) if (all[v].held && all[v].answers(note)) this.isFresh[v] = 1;
    const voice = this.voices.play(note);
    if (voice) {
      this.played = true;
      this.endAudition();
      this.heads[voice.index].start('held', this.outline.onset, voice.velocity / USUAL_VELOCITY);
      this.isFresh[voice.index] = 1;
    }
    for (let v = 0; v < all.length && !this.auditioning; v++) if (!all[v].held) this.heads[v].release();
  }

  private audition(offset: Samples): void {
    const { inlets, outlets, params, clock, sampleRate } = this.context;
    if (!inlets.notes.connected) this.played = false;
    if (!params.audition || this.played) {
      this.endAudition();
      return;
    }
    const now = clock.now + offset;
    const period = this.length + PAUSE * params.speed;
    const step = (params.speed * (this.span - this.cut)) / sampleRate;
    const repeats = params.loop && !this.isEndless;
    if (!this.auditioning || (repeats && this.elapsed >= period && now < clock.end)) {
      // Repeats keep to the engine's clock, so players of one note are in step whenever their jobs end.
      const from = this.auditioning || !repeats ? 0 : ((params.speed * now) / sampleRate) % period;
      // A repeat starts up to a span late, which must not add up.
      this.elapsed = this.auditioning && this.elapsed < period + step ? this.elapsed - period : from;
      this.auditioning = true;
      this.heads[0].start('free', from / this.outline.hop, 1);
      if (from === 0) outlets.began.push(now);
    }
    this.elapsed += step;
  }

  private endAudition(): void {
    if (this.auditioning) this.heads[0].release();
    this.auditioning = false;
  }
}

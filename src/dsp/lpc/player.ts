import { type Random, WHOLES } from '../core/random.ts';
import { unboxed } from '../core/unboxed.ts';
import { type Hertz, keyToHz, lerp, type Seconds, type Semitones } from '../core/units.ts';
import type { LpcFrame } from '../frames/lpc.ts';
import type { Voice } from '../notes/voices.ts';
import { SustainLoop } from '../tracks/sustain-loop.ts';
import { type Cursor, type LpcAnalysis, readFrame } from './analysis.ts';
import { type AnalysedNote, nearestNote } from './notes.ts';
import { warpBetween } from './warp.ts';

/** How a section plays. */
export interface Manner {
  drift: Semitones;
  vibrato: number;
  attack: Seconds;
  release: Seconds;
  /** Scales every note's force. */
  dynamics: number;
  darkening: number;
}

export interface Instrument {
  /** The warp of its body. */
  size: Semitones;
  /** The same, as a ratio of frequencies. */
  ratio: number;
  /** The key from which its formants follow the pitch. */
  followAbove: number;
  /** Its RMS at full velocity. */
  level: number;
  /** The time from one frame to the next. */
  span: Seconds;
}

/** Players read the recording at speeds this far apart, so that their vibratos never lock. */
const SPEED_SPREAD = 0.12;
/** They differ far more on the way to the first crest, so that the vibratos do not start in step either. */
const ATTACK_PACES = [0.55, 1.7] as const;
const DRIFT_TIME: Seconds = 0.35;
const PRESSURE_TIME: Seconds = 0.04;
const SLUR: Seconds = 0.1;
/** At full darkening, a violin at half velocity falls away above a third of this. */
const DARK_CORNER: Hertz = 4000;
/** The formants come to follow the pitch over this many semitones, so that a scale has no seam. */
const FOLLOW_RANGE: Semitones = 3;

const [A4, A4_KEY, PER_SEMITONE] = [440, 69, Math.LN2 / 12];

const ease = (share: number): number => share * share * (3 - 2 * share);

/**
 * One player, who turns a note into frames. The filters come from the nearest recorded note, and so does
 * the pitch contour, transposed, which keeps vibrato and formants tied (Lansky and Steiglitz 1981). To hold
 * a note, the player wanders to and fro in its steady part, turning by chance at the crests of the vibrato.
 */
export class Player {
  /** The note that it follows, until that voice goes to another. */
  voice: Readonly<Voice> | undefined;
  held = false;
  /** From 1 while the note is held, down to 0. */
  fade = 0;
  /** Since the entry; it is negative before. */
  private age: Seconds = 0;
  private lateness: Seconds = 0;
  private releaseAt: Seconds = 0;
  private key = 0;
  private force = 0;
  private note: AnalysedNote;
  private dynamic = 0;
  private readonly loop: SustainLoop;
  private readonly cursor: Cursor = unboxed({ frameIndex: 0 });
  /** The recorded contour and envelope at the loop's place. */
  private bend: Semitones = 0;
  private swell = 0;
  /** The warp from the recorded note to its key. */
  private following: Semitones = 0;
  private speed = 1;
  private attackPace = 1;
  private driftFrom = 0;
  private driftTo = 0;
  private driftShare = 0;
  private driftTime = DRIFT_TIME;
  private lastLevel = 0;
  /** The level of the note that this one took over from. */
  private slurredFrom = 0;

  constructor(
    private readonly analysis: LpcAnalysis,
    private readonly notes: readonly AnalysedNote[],
    private readonly manner: Readonly<Manner>,
    private readonly instrument: Readonly<Instrument>,
    private readonly random: Random,
  ) {
    this.note = notes[0];
    this.loop = new SustainLoop(random);
  }

  start(voice: Readonly<Voice>, lateness: Seconds): void {
    const { random } = this;
    this.slurredFrom = this.fade > 0 ? this.lastLevel : 0;
    this.voice = voice;
    this.key = voice.key;
    this.held = true;
    this.fade = 1;
    this.lateness = lateness;
    this.age = -lateness;
    // A larger body moves the recorded notes down with it.
    this.note = nearestNote(this.notes, voice.key - this.instrument.size, this.analysis.hop);
    this.loop.place = 0;
    this.loop.aim(this.note.turns);
    this.speed = 1 + random.between(-SPEED_SPREAD, SPEED_SPREAD);
    this.attackPace = random.between(ATTACK_PACES[0], ATTACK_PACES[1]);
    this.driftTo = random.between(-1, 1);
    this.driftShare = 1;
    this.listen();
    this.dynamic = this.force * this.manner.dynamics;
  }

  /** Takes up what happened to its note a time `ago`. Pressure swells a note from its velocity to full force. */
  listen(ago: Seconds = 0): void {
    const { voice } = this;
    if (voice) {
      this.key = voice.key + voice.bend;
      this.following = warpBetween(keyToHz(this.note.key), keyToHz(this.key), this.analysis.rate);
    }
    if (voice?.held) {
      const force = lerp(voice.velocity, 1, voice.pressure);
      this.dynamic += (force - this.force) * this.manner.dynamics * (ago / PRESSURE_TIME);
      this.force = force;
    } else if (this.held) {
      this.held = false;
      this.releaseAt = this.age + this.lateness;
    }
  }

  /** Moves on by a span, and fills in the frame for that moment. Its steps pass no floats, to stay unboxed. */
  advance(frame: LpcFrame): void {
    const { manner } = this;
    const { span } = this.instrument;
    this.age += span;
    if (this.age > 0) this.wander();
    if (!this.held && this.age > this.releaseAt)
      this.fade = Math.max(0, this.fade - (span * this.speed) / manner.release);
    this.dynamic = lerp(this.dynamic, this.force * manner.dynamics, Math.min(1, span / PRESSURE_TIME));
    this.drift();
    this.read(frame);
    this.setPitch(frame);
    this.setShift(frame);
    this.setLevel(frame);
  }

  private read(frame: LpcFrame): void {
    const { start, contour, envelope } = this.note;
    const { cursor } = this;
    const position = this.loop.place;
    const i = Math.floor(position);
    const next = Math.min(i + 1, contour.length - 1);
    this.bend = lerp(contour[i], contour[next], position - i);
    this.swell = lerp(envelope[i], envelope[next], position - i);
    cursor.frameIndex = start + position;
    readFrame(this.analysis, cursor, frame);
  }

  private setPitch(frame: LpcFrame): void {
    const { manner } = this;
    const stray = lerp(this.driftFrom, this.driftTo, ease(this.driftShare));
    const key = this.key + manner.vibrato * this.bend + manner.drift * stray;
    frame.pitch = A4 * Math.exp((key - A4_KEY) * PER_SEMITONE);
  }

  private setLevel(frame: LpcFrame): void {
    const { manner } = this;
    const rise = ease(Math.max(0, Math.min((this.age * this.speed) / manner.attack, 1)));
    // Half the velocity is 9 dB softer.
    const own = this.instrument.level * this.dynamic * Math.sqrt(this.dynamic) * rise * this.swell;
    const slurred = this.slurredFrom * (1 - ease(Math.min((this.age + this.lateness) / SLUR, 1)));
    // A cube falls like a free string at first, and yet reaches silence.
    frame.level = Math.max(own, slurred) * this.fade * this.fade * this.fade;
    this.lastLevel = frame.level;

    const effort = Math.max(0.05, this.dynamic * this.fade);
    const corner = DARK_CORNER * this.instrument.ratio;
    frame.softness = (manner.darkening * Math.max(0, 1 / (effort * effort) - 1)) / corner;
  }

  /** The poles of a high note sit on its harmonics, so they have to move with them (eq. 6). */
  private setShift(frame: LpcFrame): void {
    const { followAbove, size } = this.instrument;
    const share = Math.min(1 + (this.key - followAbove) / FOLLOW_RANGE, 1);
    frame.shift = share > 0 ? share * (this.following - size) : 0;
  }

  private wander(): void {
    this.loop.stride = (this.instrument.span * this.speed * this.attackPace) / this.analysis.hop;
    const outcome = this.loop.move();
    if (outcome) this.attackPace = 1;
    if (outcome === 'turned') this.speed = 1 + SPEED_SPREAD * ((2 * this.random.whole()) / WHOLES - 1);
  }

  /** Glides from one chance value between −1 and 1 to the next. */
  private drift(): void {
    this.driftShare += this.instrument.span / this.driftTime;
    if (this.driftShare >= 1) {
      this.driftShare = 0;
      this.driftFrom = this.driftTo;
      this.driftTo = (2 * this.random.whole()) / WHOLES - 1;
      this.driftTime = DRIFT_TIME * (0.5 + this.random.whole() / WHOLES);
    }
  }
}

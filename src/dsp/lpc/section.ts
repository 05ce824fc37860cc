import type { Random } from '../core/random.ts';
import { unboxed } from '../core/unboxed.ts';
import {
  BLOCK,
  type Hertz,
  hzToKey,
  type Samples,
  type Seconds,
  type Semitones,
  semitonesToRatio,
} from '../core/units.ts';
import { copyLpc, type LpcFrame, silentLpc } from '../frames/lpc.ts';
import type { Note } from '../notes/score.ts';
import { type Voice, Voices } from '../notes/voices.ts';
import { ConvertedQueue } from '../resample/rate-converter.ts';
import type { LpcAnalysis } from './analysis.ts';
import { loudestMoment } from './notes.ts';
import { type Manner, Player } from './player.ts';
import type { Shape } from './shaping.ts';
import { VoiceBank } from './voice-bank.ts';

export const MOST_PLAYERS = 16;
/** With every voice in use, a new note takes over those that are most nearly gone. */
const VOICES = 96;
const MOST_NOTES = 32;
const MIDDLE_C = 60;

export interface SectionSettings extends Manner {
  players: number;
  followAbove: Hertz;
  /** How late the last player may enter. */
  scatter: Seconds;
  pan: number;
  width: number;
  shape: Shape;
  breath: number;
}

/**
 * Gives each note to a number of players, and mixes them at the host's rate. The players and the bank work a
 * span ahead. A note cuts that span short, so it takes effect on the next sample of the analysis's own rate.
 */
export class Section {
  /** The time from one frame to the next. */
  readonly span: Seconds;
  /** That of the conversion to the host's rate. */
  readonly latency: Samples;
  /** A frame of the newest note, to look at. */
  readonly example = silentLpc();
  private readonly instrument = unboxed({ size: 0, ratio: 1, followAbove: 0, level: 0, span: 0 });
  private readonly bank: VoiceBank;
  private readonly players: readonly Player[];
  /** Plays one note at a time, outside the bank. */
  private readonly leader: Player;
  private hasLeader = false;
  private newest: Player | undefined;
  /** From −1 to 1, for each voice. */
  private readonly seats = new Float64Array(VOICES);
  private readonly keys = new Voices(MOST_NOTES);
  private readonly left: ConvertedQueue;
  private readonly right: ConvertedQueue;
  /** The bank's samples for this block. */
  private readonly runLeft: Float32Array;
  private readonly runRight: Float32Array;
  private runLength: Samples = 0;
  /** How far this block has been played, in the host's samples, and what that leaves over, times both rates. */
  private done: Samples = 0;
  private owed = 0;
  /** In the bank's samples: how much of its span is still to be played, and how much of the last was cut off. */
  private ahead: Samples = 0;
  private cut: Samples = 0;
  /** By voice, and last for the leader: whether it has just been started or let go. */
  private readonly isFresh = new Uint8Array(VOICES + 1);
  private isHeard = true;
  private readonly rate: Hertz;
  private readonly frame = silentLpc();
  private readonly rest = silentLpc();
  private readonly isMute: boolean;
  private nextStolen = 0;
  private unheard: Seconds = 0;

  constructor(
    analysis: LpcAnalysis,
    private readonly settings: Readonly<SectionSettings>,
    private readonly hostRate: Hertz,
    private readonly random: Random,
  ) {
    const notes =
      analysis.notes.length > 0 ? analysis.notes : loudestMoment(analysis.levels, analysis.hop, MIDDLE_C);
    this.rest.rate = analysis.rate;
    this.isMute = notes.length === 0;
    this.players = Array.from(
      { length: VOICES },
      () => new Player(analysis, notes, settings, this.instrument, random),
    );
    this.leader = new Player(analysis, notes, settings, this.instrument, random);
    this.bank = new VoiceBank(VOICES, analysis.rate, analysis.poles, random);
    this.span = this.bank.span / analysis.rate;
    this.rate = analysis.rate;
    this.left = new ConvertedQueue(analysis.rate, hostRate);
    this.right = new ConvertedQueue(analysis.rate, hostRate);
    this.latency = Math.round(this.left.delay * hostRate);
    this.runLeft = new Float32Array(Math.ceil((BLOCK * analysis.rate) / hostRate));
    this.runRight = this.runLeft.slice();
  }

  get size(): Semitones {
    return this.instrument.size;
  }

  /** `level` is that of a whole note, at full velocity. Call it also when `players` or `followAbove` changes. */
  tune(size: Semitones, level: number): void {
    const { instrument, settings } = this;
    instrument.size = size;
    instrument.ratio = semitonesToRatio(size);
    instrument.followAbove = hzToKey(settings.followAbove);
    instrument.level = level / Math.sqrt(settings.players);
    this.bank.size = size;
  }

  /** Call it before each block. Players who are not heard still keep their places. */
  prepare(isHeard: boolean, hasLeader: boolean): void {
    const { bank, settings } = this;
    bank.shape = settings.shape;
    bank.breath = settings.breath;
    this.isHeard = isHeard;
    this.hasLeader = hasLeader;
  }

  /** Fills in the leader's next frame, if one is wanted. `cut` is what the last one lost, in the host's samples. */
  lead(frame: LpcFrame | undefined, cut: Samples): void {
    this.instrument.span = this.span - (this.isFresh[VOICES] ? 0 : cut / this.hostRate);
    this.isFresh[VOICES] = 0;
    if (this.leader.fade > 0) this.advance(this.leader, frame ?? this.frame);
    else if (frame) copyLpc(this.rest, frame);
  }

  /** Takes a note at the point that `playTo` has reached. It cuts `leaderCut` off the leader's frame. */
  hear(note: Readonly<Note>, leaderCut: Samples): void {
    if (this.ahead > 0) {
      this.bank.cut(this.bank.span - this.ahead);
      this.cut = this.ahead;
      this.ahead = 0;
    }
    const started = this.keys.play(note);
    for (let voice = 0; voice <= VOICES; voice++) {
      const player = voice < VOICES ? this.players[voice] : this.leader;
      const { held } = player;
      if (player.voice === started) player.voice = undefined;
      const ahead = voice < VOICES ? this.cut / this.rate : leaderCut / this.hostRate;
      if (player.fade > 0) player.listen(this.isFresh[voice] ? 0 : ahead);
      if (held && !player.held) this.isFresh[voice] = 1;
    }
    if (started && !this.isMute) this.start(started);
  }

  /** Plays on to this offset in the block. */
  playTo(offset: Samples): void {
    const { bank, runLeft, runRight } = this;
    const length = offset - this.done;
    this.done = offset % BLOCK;
    if (!this.isHeard) {
      this.skip(length);
      return;
    }
    this.owed += length * this.rate;
    const count = Math.ceil(this.owed / this.hostRate) | 0;
    this.owed -= count * this.hostRate;
    for (const end = this.runLength + count; this.runLength < end; ) {
      if (this.ahead === 0) this.startSpan();
      const from = bank.span - this.ahead;
      if (from === bank.rendered) bank.render();
      const at = this.runLength;
      const run = Math.min(bank.rendered - from, end - at);
      for (let i = 0; i < run; i++) {
        runLeft[at + i] = bank.left[from + i];
        runRight[at + i] = bank.right[from + i];
      }
      this.runLength += run;
      this.ahead -= run;
    }
  }

  /** Plays the rest of the block, and writes all of it. */
  finish(left: Float32Array, right: Float32Array): void {
    this.playTo(BLOCK);
    if (!this.isHeard) return;
    this.left.push(this.runLeft, this.runLength);
    this.right.push(this.runRight, this.runLength);
    this.runLength = 0;
    this.left.take(left, 0, BLOCK);
    this.right.take(right, 0, BLOCK);
  }

  private skip(length: Samples): void {
    const { players } = this;
    this.ahead = 0;
    this.instrument.span = this.span;
    for (this.unheard += length / this.hostRate; this.unheard >= this.span; this.unheard -= this.span) {
      for (let voice = 0; voice < VOICES; voice++)
        if (players[voice].fade > 0) this.advance(players[voice], this.frame);
      this.bank.retire();
    }
  }

  private start(note: Readonly<Voice>): void {
    const { players, scatter } = this.settings;
    const led = this.hasLeader && !this.leader.held;
    if (led) {
      this.leader.start(note, 0);
      this.isFresh[VOICES] = 1;
    }
    this.newest = led ? this.leader : this.players[this.freeVoice()];
    for (let seat = led ? 1 : 0; seat < players; seat++) {
      const voice = this.freeVoice();
      this.players[voice].start(note, seat === 0 ? 0 : scatter * this.random.next());
      this.isFresh[voice] = 1;
      // The first sits in the middle, and the rest in pairs on either side.
      this.seats[voice] = ((seat % 2 ? 1 : -1) * Math.ceil(seat / 2)) / Math.max(1, players >> 1);
    }
  }

  private freeVoice(): number {
    const { players } = this;
    let faintest = 0;
    for (let voice = 0; voice < VOICES; voice++) {
      if (players[voice].fade === 0) return voice;
      if (players[voice].fade < players[faintest].fade) faintest = voice;
    }
    return players[faintest].fade < 1 ? faintest : this.nextStolen++ % VOICES;
  }

  private advance(player: Player, frame: LpcFrame): void {
    player.advance(frame);
    if (player === this.newest && player.held) copyLpc(frame, this.example);
  }

  private startSpan(): void {
    const { bank, frame, players, settings, isFresh } = this;
    for (let voice = 0; voice < VOICES; voice++) {
      if (players[voice].fade === 0) continue;
      // A player who carries on has already been through the part that was cut off.
      this.instrument.span = (bank.span - (isFresh[voice] ? 0 : this.cut)) / this.rate;
      isFresh[voice] = 0;
      this.advance(players[voice], frame);
      bank.pan = settings.pan + settings.width * this.seats[voice];
      bank.glideTo(voice, frame);
    }
    bank.startSpan();
    this.ahead = bank.span;
    this.cut = 0;
  }
}

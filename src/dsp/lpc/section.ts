import type { Random } from '../core/random.ts';
import { unboxed } from '../core/unboxed.ts';
import {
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

/** Gives each note to a number of players, and mixes them at the host's rate. */
export class Section {
  /** The time from one frame to the next. */
  readonly span: Seconds;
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
    this.instrument.span = this.span;
    this.left = new ConvertedQueue(analysis.rate, hostRate);
    this.right = new ConvertedQueue(analysis.rate, hostRate);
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

  /** Call it before each block. */
  prepare(hasLeader: boolean): void {
    const { bank, settings } = this;
    bank.shape = settings.shape;
    bank.breath = settings.breath;
    this.hasLeader = hasLeader;
  }

  /** Fills in the leader's next frame, if one is wanted. Call it once a span. */
  lead(frame: LpcFrame | undefined): void {
    if (this.leader.fade > 0) this.advance(this.leader, frame ?? this.frame);
    else if (frame) copyLpc(this.rest, frame);
  }

  hear(note: Readonly<Note>): void {
    const started = this.keys.play(note);
    for (let voice = 0; voice <= VOICES; voice++) {
      const player = voice < VOICES ? this.players[voice] : this.leader;
      if (player.voice === started) player.voice = undefined;
      if (player.fade > 0) player.listen();
    }
    if (started && !this.isMute) this.start(started);
  }

  render(left: Float32Array, right: Float32Array): void {
    while (this.left.count < left.length) this.renderSpan();
    this.left.take(left, 0, left.length);
    this.right.take(right, 0, right.length);
  }

  /** Lets so many of the host's samples pass unheard. The players keep their places. */
  skip(length: Samples): void {
    const { players } = this;
    for (this.unheard += length / this.hostRate; this.unheard >= this.span; this.unheard -= this.span) {
      for (let voice = 0; voice < VOICES; voice++)
        if (players[voice].fade > 0) this.advance(players[voice], this.frame);
      this.bank.retire();
    }
  }

  private start(note: Readonly<Voice>): void {
    const { players, scatter } = this.settings;
    const led = this.hasLeader && !this.leader.held;
    if (led) this.leader.start(note, 0);
    this.newest = led ? this.leader : this.players[this.freeVoice()];
    for (let seat = led ? 1 : 0; seat < players; seat++) {
      const voice = this.freeVoice();
      this.players[voice].start(note, seat === 0 ? 0 : scatter * this.random.next());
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

  private renderSpan(): void {
    const { bank, frame, players, settings } = this;
    for (let voice = 0; voice < VOICES; voice++) {
      if (players[voice].fade === 0) continue;
      this.advance(players[voice], frame);
      bank.pan = settings.pan + settings.width * this.seats[voice];
      bank.glideTo(voice, frame);
    }
    bank.render();
    this.left.push(bank.left, bank.span);
    this.right.push(bank.right, bank.span);
  }
}

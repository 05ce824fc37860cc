import { NEPERS_PER_DECIBEL, type Samples } from '../../src/dsp/core/units.ts';
import type { Fit } from '../../src/dsp/packets/fit.ts';
import { MOST_PACKETS } from '../../src/dsp/packets/masters.ts';
import type { Stretch } from '../../src/dsp/packets/packet-oscillators.ts';
import type { Envelope } from '../../src/dsp/tracks/envelopes.ts';
import { type Outline, outlineOf } from '../../src/dsp/tracks/outline.ts';
import { usualPitch } from '../../src/dsp/tracks/tone.ts';
import { BLOCK, type NodeContext, signal, unboxed } from '../../src/engine/authoring.ts';
import { gainParam, OFF } from '../shared/gain-curve.ts';
import { integer } from '../shared/params.ts';
import {
  type PERFORMER_INLETS,
  PERFORMER_OUTLETS,
  PERFORMER_PARAMS,
  Performer,
} from '../shared/performer.ts';

export const PACKET_OUTLETS = { out: signal('The sum of the packets.'), ...PERFORMER_OUTLETS };

export const PACKET_PARAMS = {
  solo: integer({ min: 0, max: MOST_PACKETS, default: 0, about: 'The only packet to play; 0 plays all.' }),
  gain: gainParam(24),
  ...PERFORMER_PARAMS,
};

type Context = Omit<
  NodeContext<typeof PERFORMER_INLETS, typeof PACKET_OUTLETS, typeof PACKET_PARAMS>,
  'keep' | 'curves'
>;

/** One kind of non-linear oscillator. */
export interface PacketSound {
  /** Turns the index that the fit gives into the one to play. */
  adjust(stretch: { nextIndex: number }): void;
  add(out: Float32Array, stretch: Stretch, packet: number, voice: number): void;
}

/** The laws of a packet that is played by hand: a quick rise, and then no change. */
export const STEADY_FIT: Fit = {
  hop: 0.008,
  pitches: Float32Array.of(1),
  packets: [{ indexes: Float32Array.of(1), gains: Float32Array.of(0, 0.2) }],
};
const STEADY_OUTLINE: Outline = {
  hop: STEADY_FIT.hop,
  frames: Number.POSITIVE_INFINITY,
  pitch: 1,
  levels: [1],
  onset: 0,
};

function outlineOfFit({ hop, pitches, packets }: Fit): Outline {
  const gains = packets.map((packet) => packet.gains);
  return outlineOf(hop, usualPitch(pitches, gains), pitches, gains);
}

type Laws<T> = Readonly<Record<'pitches' | 'indexes' | 'gains', T>>;

/** A voice at the end of its newest stretch, and by packet its index and gain at the start as well. */
interface VoiceState {
  phase: number;
  step: number;
  readonly indexes: Float64Array;
  readonly gains: Float64Array;
  readonly lastIndexes: Float64Array;
  readonly lastGains: Float64Array;
  rings: boolean;
  /** Whether it sounded in the newest stretch. */
  played: boolean;
}

/** Below this gain, a voice that is cut short on its way out is simply dropped. */
const INAUDIBLE = 1e-6;

/** Plays a fit's packets for every voice of a performer. */
export class PacketVoices {
  readonly performer: Performer;
  /** By packet, the indexes of the voice that was played last. */
  latest: Float64Array;
  private readonly pitch: number;
  private readonly laws: Laws<readonly Envelope[]>;
  /** Their values for the voice that is being played. */
  private readonly read: Laws<Float64Array>;
  private readonly states: readonly VoiceState[];
  /** This block, and the end of a stretch that runs on into the next. */
  private readonly sum = new Float32Array(2 * BLOCK);
  private readonly block = this.sum.subarray(0, BLOCK);
  private readonly stretch: Stretch = unboxed({
    from: 0,
    to: 0,
    phase: 0,
    step: 0,
    index: 0,
    nextIndex: 0,
    gain: 0,
    nextGain: 0,
  });

  constructor(
    private readonly fit: Fit,
    private readonly context: Context,
    private readonly sound: PacketSound,
  ) {
    const outline = fit === STEADY_FIT ? STEADY_OUTLINE : outlineOfFit(fit);
    this.pitch = outline.pitch;
    this.performer = new Performer(outline, context);
    const byPacket = (): Float64Array => new Float64Array(fit.packets.length);
    this.laws = {
      pitches: [fit.pitches],
      indexes: fit.packets.map(({ indexes }) => indexes),
      gains: fit.packets.map(({ gains }) => gains),
    };
    this.read = { pitches: new Float64Array(1), indexes: byPacket(), gains: byPacket() };
    this.states = this.performer.heads.map(() =>
      unboxed({
        phase: 0,
        step: 0,
        indexes: byPacket(),
        gains: byPacket(),
        lastIndexes: byPacket(),
        lastGains: byPacket(),
        rings: false,
        played: false,
      }),
    );
    this.latest = Float64Array.from(fit.packets, ({ indexes }) => {
      const first = { nextIndex: indexes[0] };
      sound.adjust(first);
      return first.nextIndex;
    });
  }

  /** The packet that a display should show. */
  get shown(): number {
    return Math.min(Math.max(1, this.context.params.solo), this.fit.packets.length) - 1;
  }

  process(): void {
    const { performer, states, sum } = this;
    sum.copyWithin(0, BLOCK);
    for (let offset = performer.next(); offset < BLOCK; offset = performer.next()) {
      sum.fill(0, offset, offset + performer.span);
      for (let v = 0; v < states.length; v++) {
        const state = states[v];
        if (state.played && performer.cut > 0) this.takeBack(state, performer.cut);
        state.played = performer.heads[v].sounds || state.rings;
        if (state.played) this.play(v, offset);
      }
    }
    this.context.outlets.out.samples.set(this.block);
  }

  /** Puts a voice back to where it was so many samples before the end of its stretch. */
  private takeBack(state: VoiceState, cut: Samples): void {
    const { indexes, gains, lastIndexes, lastGains } = state;
    const share = cut / this.performer.span;
    state.phase -= state.step * cut;
    for (let l = 0; l < gains.length; l++) {
      indexes[l] += (lastIndexes[l] - indexes[l]) * share;
      gains[l] += (lastGains[l] - gains[l]) * share;
      state.rings ||= gains[l] > INAUDIBLE;
    }
  }

  private play(voice: number, offset: number): void {
    const { stretch, performer, sound, laws, read } = this;
    const { params, outlets, sampleRate } = this.context;
    const head = performer.heads[voice];
    const state = this.states[voice];
    const { gain, solo } = params;
    const level = gain > OFF ? Math.exp(gain * NEPERS_PER_DECIBEL) : 0;
    head.read(laws.pitches, read.pitches);
    head.read(laws.indexes, read.indexes);
    head.readAmplitudes(laws.gains, read.gains);
    stretch.from = offset;
    stretch.to = offset + performer.span;
    stretch.phase = state.phase;
    stretch.step = (head.pitch * read.pitches[0]) / this.pitch / sampleRate;
    for (let l = 0; l < read.gains.length; l++) {
      stretch.nextIndex = read.indexes[l];
      sound.adjust(stretch);
      stretch.nextGain = solo === 0 || solo === l + 1 ? level * read.gains[l] : 0;
      stretch.index = state.rings ? state.indexes[l] : stretch.nextIndex;
      stretch.gain = state.gains[l];
      if (outlets.out.connected && stretch.gain + stretch.nextGain > 0)
        sound.add(this.sum, stretch, l, voice);
      state.lastIndexes[l] = stretch.index;
      state.lastGains[l] = stretch.gain;
      state.indexes[l] = stretch.nextIndex;
      state.gains[l] = stretch.nextGain;
    }
    state.step = stretch.step;
    state.phase += stretch.step * performer.span;
    state.rings = head.sounds;
    this.latest = state.indexes;
  }
}

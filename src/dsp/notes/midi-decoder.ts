import type { Semitones } from '../core/units.ts';
import { CHANNELS, type Note } from './score.ts';

export type NoteSink = (action: Note['action'], key: number, value: number, channel: number) => void;

/** The upper half of a status byte. */
export const STATUS = { off: 8, on: 9, keyPressure: 10, control: 11, pressure: 13, bend: 14 } as const;

export const CONTROLLER = {
  breath: 2,
  data: 6,
  sustain: 64,
  unregisteredLow: 98,
  unregisteredHigh: 99,
  registeredLow: 100,
  registeredHigh: 101,
  soundOff: 120,
  reset: 121,
  notesOff: 123,
} as const;

export const BEND_CENTRE = 8192;
export const USUAL_BEND_RANGE: Semitones = 2;

const KEYS = 128;
const [UP, DOWN, SUSTAINED] = [0, 1, 2];
const NO_PARAMETER = 127;

class Channel {
  readonly keys = new Uint8Array(KEYS);
  pedal = false;
  /** Known only once the sender has said it. */
  bendRange: Semitones | undefined;
  parameterHigh = NO_PARAMETER;
  parameterLow = NO_PARAMETER;
}

/** Turns MIDI 1.0 channel messages into notes. The sustain pedal holds back their ends, and every "on" gets one "off". */
export class MidiDecoder {
  /** For the channels whose sender has not set one. */
  bendRange = USUAL_BEND_RANGE;
  private readonly channels = Array.from({ length: CHANNELS }, () => new Channel());

  constructor(private readonly emit: NoteSink) {}

  decode(status: number, data1: number, data2: number): void {
    const kind = status >> 4;
    const channel = (status & 15) + 1;
    const first = data1 & 127;
    const second = data2 & 127;
    if (kind === STATUS.on && second > 0) this.press(channel, first, second / 127);
    else if (kind === STATUS.on || kind === STATUS.off) this.release(channel, first);
    else if (kind === STATUS.keyPressure) this.emit('pressure', first, second / 127, channel);
    else if (kind === STATUS.pressure) this.emit('pressure', -1, first / 127, channel);
    else if (kind === STATUS.control) this.control(channel, first, second);
    else if (kind === STATUS.bend) {
      const range = this.channels[channel - 1].bendRange ?? this.bendRange;
      this.emit('bend', -1, (range * (128 * second + first - BEND_CENTRE)) / BEND_CENTRE, channel);
    }
  }

  /** Ends every note, whatever the pedal holds. */
  silence(): void {
    for (let channel = 1; channel <= CHANNELS; channel++) this.endAll(channel, DOWN);
  }

  private press(channel: number, key: number, velocity: number): void {
    this.end(channel, key);
    this.channels[channel - 1].keys[key] = DOWN;
    this.emit('on', key, velocity, channel);
  }

  private release(channel: number, key: number): void {
    const { keys, pedal } = this.channels[channel - 1];
    if (!pedal) this.end(channel, key);
    else if (keys[key] === DOWN) keys[key] = SUSTAINED;
  }

  private end(channel: number, key: number): void {
    const { keys } = this.channels[channel - 1];
    if (keys[key] !== UP) this.emit('off', key, 0, channel);
    keys[key] = UP;
  }

  private endAll(channel: number, fromState: number): void {
    const { keys } = this.channels[channel - 1];
    for (let key = 0; key < KEYS; key++) if (keys[key] >= fromState) this.end(channel, key);
  }

  private control(channel: number, controller: number, value: number): void {
    const state = this.channels[channel - 1];
    switch (controller) {
      case CONTROLLER.breath:
        this.emit('pressure', -1, value / 127, channel);
        break;
      case CONTROLLER.reset:
      case CONTROLLER.sustain:
        state.pedal = controller === CONTROLLER.sustain && value >= 64;
        if (!state.pedal) this.endAll(channel, SUSTAINED);
        if (controller === CONTROLLER.reset) this.emit('bend', -1, 0, channel);
        break;
      case CONTROLLER.soundOff:
      case CONTROLLER.notesOff:
        this.endAll(channel, DOWN);
        break;
      case CONTROLLER.registeredHigh:
        state.parameterHigh = value;
        break;
      case CONTROLLER.registeredLow:
        state.parameterLow = value;
        break;
      case CONTROLLER.unregisteredHigh:
      case CONTROLLER.unregisteredLow:
        state.parameterHigh = state.parameterLow = NO_PARAMETER;
        break;
      case CONTROLLER.data:
        // Registered parameter 0 is the bend range.
        if (state.parameterHigh === 0 && state.parameterLow === 0) state.bendRange = value;
    }
  }
}

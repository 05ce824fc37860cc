import { library } from '../../../nodes/index.ts';
import { CONTROL_CHANGE, MidiInputs } from '../../browser/devices/midi.ts';
import { Store } from '../../browser/store.ts';
import type { ParamSpec } from '../../engine/nodes/params.ts';
import { changeControl, setControl } from '../../patch/edits.ts';
import type { Control, ParamValue, Patch } from '../../patch/patch.ts';
import { player, workspace } from '../state/app.ts';
import { userActions } from '../state/user-actions.ts';
import { valueAt } from '../widgets/travel.ts';
import { addControl, controlAt, playable } from './controls.ts';

type Binding = NonNullable<Control['midi']>;

const NOTE_ON = 0x90;
/** Controllers from here up are commands, such as "all notes off". */
const FIRST_MODE_MESSAGE = 120;
/** A knob that has rested this long starts a new step of undo. */
const REST_MS = 1000;

/** What a controller's position means for a parameter, if it is of a kind that a knob can set. */
export function valueFromMidi(spec: ParamSpec, position: number): ParamValue | undefined {
  // 64 is the middle, so that a knob's detent is a transposition of zero.
  if (spec.kind === 'number') return valueAt(spec, position <= 64 ? position / 128 : (position - 1) / 126);
  if (spec.kind === 'toggle') return position >= 64;
  if (spec.kind === 'choice') return spec.options[Math.floor((position * spec.options.length) / 128)];
  return undefined;
}

const isBound = ({ midi }: Control, { channel, controller }: Binding): boolean =>
  midi?.channel === channel && midi.controller === controller;

/** Gives a controller to the control that waits for one, moves the controls that have one, and passes on the rest. */
class MidiLearn extends Store {
  /** The control, or `nodeId.param`, that the next controller to move will be given to. */
  learning: string | undefined;
  private turn = { count: 0, time: 0 };

  async learn(name: string | undefined): Promise<void> {
    if (name) await midi.open();
    this.learning = name;
    this.changed();
  }

  hear(bytes: readonly number[]): void {
    const [status, controller, position] = bytes;
    const binding = { channel: (status & 15) + 1, controller };
    const isKnob = (status & 0xf0) === CONTROL_CHANGE && controller < FIRST_MODE_MESSAGE;
    if (isKnob && this.learning) return void this.bind(binding);
    const moved = isKnob
      ? (workspace.patch.controls?.filter((control) => isBound(control, binding)) ?? [])
      : [];
    if (moved.length > 0) this.move(moved, position);
    else player.broadcast('midi', bytes);
    if ((status & 0xf0) === NOTE_ON && position > 0 && player.isPlaying) userActions.emit({ kind: 'note' });
  }

  private bind(binding: Binding): void {
    const name = this.learning ?? '';
    workspace.editWhole((before) => {
      // Only a control can hold a binding, so a slider that is not one yet becomes one.
      const isLoose = name.includes('.') && playable(before, library, name) && !controlAt(before, name);
      const patch = isLoose ? addControl(before, name) : before;
      const control = controlAt(patch, name) ?? patch.controls?.find((other) => other.name === name);
      return control ? changeControl(patch, control.name, { ...control, midi: binding }) : patch;
    });
    void this.learn(undefined);
  }

  private move(controls: readonly Control[], position: number): void {
    const time = performance.now();
    this.turn = { time, count: this.turn.count + Number(time - this.turn.time > REST_MS) };
    const set = (patch: Patch, { name }: Control): Patch => {
      const control = playable(patch, library, name);
      const value = control && valueFromMidi(control.spec, position);
      return value === undefined || value === control?.value ? patch : setControl(patch, name, value);
    };
    workspace.editWhole((patch) => controls.reduce(set, patch), { gesture: `midi ${this.turn.count}` });
  }
}

export const midiLearn = new MidiLearn();
export const midi = new MidiInputs((bytes) => midiLearn.hear(bytes));

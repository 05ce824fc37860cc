import { messageOf, UserError } from '../../patch/user-error.ts';
import { Store } from '../store.ts';

export const CONTROL_CHANGE = 0xb0;
const SYSTEM = 0xf0;
const SUSTAIN = 64;
const ALL_NOTES_OFF = 123;

function describeFailure(error: Error): string {
  switch (error?.name) {
    case 'NotAllowedError':
    case 'SecurityError':
      // Firefox denies without asking when it finds no device, in the same words as when the user refuses.
      return navigator.userAgent.includes('Firefox/')
        ? 'Firefox did not allow MIDI, which it never does while no device is plugged in. Plug one in, start Firefox again, and say yes when it asks.'
        : "MIDI was refused. Allow it in the browser's site settings, and try again.";
    case 'InvalidStateError':
      return "This computer's MIDI system did not start. Close any other program that holds the device, and start the browser again.";
    case 'NotSupportedError':
      return "This browser has no MIDI on this system. Play with the computer's keys instead.";
    case 'AbortError':
      return 'The request for MIDI was interrupted. Try again.';
    default:
      return `MIDI did not open: ${messageOf(error)}`;
  }
}

/** Every MIDI input of the computer, as one. Devices may come and go once it is open. */
export class MidiInputs extends Store {
  private access: MIDIAccess | undefined;

  /** `hear` is given each channel message: its status byte and its data. */
  constructor(private readonly hear: (bytes: readonly number[]) => void) {
    super();
  }

  get isOpen(): boolean {
    return this.access !== undefined;
  }

  get deviceNames(): string[] {
    return this.inputs.map(({ name }) => name ?? 'MIDI input');
  }

  private get inputs(): MIDIInput[] {
    return [...(this.access?.inputs.values() ?? [])].filter(({ state }) => state === 'connected');
  }

  /** The browser may ask the user. A failure is a `UserError`. */
  async open(): Promise<void> {
    if (this.access) return;
    if (!navigator.requestMIDIAccess)
      throw new UserError(
        "This browser has no Web MIDI. Use Chrome, Edge or Firefox for a MIDI device, or play with the computer's keys.",
      );
    this.access = await navigator.requestMIDIAccess().catch((error) => {
      throw new UserError(describeFailure(error));
    });
    this.access.onstatechange = ({ port }) => {
      if (port?.type === 'input' && port.state === 'disconnected') this.silence();
      this.listen();
    };
    this.listen();
  }

  private listen(): void {
    for (const input of this.inputs) {
      input.onmidimessage = ({ data }) => data && data[0] < SYSTEM && this.hear([...data]);
    }
    this.changed();
  }

  /** An unplugged keyboard never ends the notes that it was holding. */
  private silence(): void {
    for (let channel = 0; channel < 16; channel++) {
      this.hear([CONTROL_CHANGE + channel, ALL_NOTES_OFF, 0]);
      this.hear([CONTROL_CHANGE + channel, SUSTAIN, 0]);
    }
  }
}

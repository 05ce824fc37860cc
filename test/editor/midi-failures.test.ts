import { afterEach, expect, test, vi } from 'vitest';
import { MidiInputs } from '../../src/browser/devices/midi.ts';

afterEach(() => vi.unstubAllGlobals());

const [CHROME, FIREFOX] = ['Chrome/140.0 Safari/537.36', 'Gecko/20100101 Firefox/140.0'];

test.each([
  ['NotAllowedError', CHROME, /^MIDI was refused/],
  ['SecurityError', FIREFOX, /no device is plugged in/],
  ['InvalidStateError', CHROME, /^This computer's MIDI system did not start/],
  ['NotSupportedError', CHROME, /no MIDI on this system/],
  ['AbortError', CHROME, /interrupted/],
  ['UnknownError', CHROME, /^MIDI did not open: the reason/],
])('%s in %s is told for what it is', async (name, userAgent, message) => {
  const requestMIDIAccess = () => Promise.reject(new DOMException('the reason', name));
  vi.stubGlobal('navigator', { userAgent, requestMIDIAccess });
  await expect(new MidiInputs().open()).rejects.toThrow(message);
});

import { monoSound } from '../../src/dsp/core/sound.ts';
import { render } from './patches.ts';
import { sawtooth } from './pitch-cases.ts';
import { harmonicTone } from './signals.ts';

const PITCH = 400;

/** When the power, averaged over a period, first reaches a quarter of its final value. */
function riseOf(samples, rate) {
  const period = Math.round(rate / PITCH);
  const powerAt = (start) => samples.subarray(start, start + period).reduce((sum, x) => sum + x * x, 0);
  const final = powerAt(Math.round(0.25 * rate));
  let start = 0;
  while (powerAt(start) < final / 4) start++;
  return start / rate;
}

/** The seconds by which a sudden note comes out of a patch later than it went in. */
export async function onsetDelay(patch, set, sampleRate, keepLatency = true) {
  const samples = harmonicTone(PITCH, sawtooth(8), 0.3, sampleRate).fill(0, 0, 0.1 * sampleRate);
  const assets = { note: monoSound(samples, sampleRate) };
  const { left } = await render(patch, { set: { input: 'note', ...set }, assets, sampleRate, keepLatency });
  return riseOf(left, sampleRate) - riseOf(samples, sampleRate);
}

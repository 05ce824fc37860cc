import { durationOf, type Sound } from '../../src/dsp/core/sound.ts';
import type { Plot } from '../../src/engine/authoring.ts';
import { AMPLITUDE_AXIS, displayOf, TIME_AXIS, withPreview } from './plotting.ts';

export const WAVEFORM = withPreview(displayOf('waveform', 'Waveform', TIME_AXIS, AMPLITUDE_AXIS));

const COLUMNS = 160;
/** Samples looked at per column, so that a long recording cannot stall the audio thread. */
const PROBES = 400;

/** The outline of a whole sound. */
export function waveformPlot(sound: Sound): Plot {
  const duration = durationOf(sound);
  const width = sound.channels[0].length / COLUMNS;
  const stride = Math.ceil(width / PROBES);
  const top = Float32Array.from({ length: COLUMNS }, (_, column) => {
    let peak = 0;
    for (const samples of sound.channels) {
      for (let i = Math.floor(column * width); i < Math.floor((column + 1) * width); i += stride) {
        peak = Math.max(peak, Math.abs(samples[i]));
      }
    }
    return peak;
  });
  const reach = Math.max(1e-3, ...top) * 1.1;
  const left = top.map((_, column) => (column * duration) / COLUMNS);
  const right = left.map((time) => time + duration / COLUMNS);
  return {
    x: { ...WAVEFORM.x, range: [0, duration] },
    y: { ...WAVEFORM.y, range: [-reach, reach] },
    layers: [{ mark: 'boxes', name: 'Peak', left, right, bottom: top.map((peak) => -peak), top }],
  };
}

import { type Partials, setPartialCount } from './partials.ts';

/** In harmonics: how far from one a partial may lie, and the share of the power that must. */
const REACH = 0.2;
const LEAST_SHARE = 0.9;

/** Sorts any partials into the first `count` harmonics of `to.pitch`. False if they are not those of one note. */
export function toHarmonics(from: Readonly<Partials>, count: number, to: Partials): boolean {
  const { layout } = from;
  setPartialCount(to, count, 'harmonic');
  const frequencies = to.frequencies.fill(0);
  const amplitudes = to.amplitudes.fill(0);
  if (layout === 'bands' || (layout === 'voices' && from.pitch === 0)) return false;
  let all = 0;
  let near = 0;
  for (let k = 0; k < from.count; k++) {
    const frequency = from.frequencies[k];
    const power = frequency > 0 ? from.amplitudes[k] * from.amplitudes[k] : 0;
    const place = layout === 'harmonic' ? k + 1 : frequency / to.pitch;
    const h = Math.round(place) - 1;
    all += power;
    if (!(power > 0 && h >= 0 && Math.abs(place - h - 1) <= REACH)) continue;
    near += power;
    if (h >= count) continue;
    // Several near one harmonic add in power, at the centre of that power.
    const sum = amplitudes[h] * amplitudes[h] + power;
    frequencies[h] += (power / sum) * (frequency - frequencies[h]);
    amplitudes[h] = Math.sqrt(sum);
  }
  return (near > 0 || from.pitch > 0) && near >= LEAST_SHARE * all;
}

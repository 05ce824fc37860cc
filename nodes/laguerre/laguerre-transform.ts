import { durationOf, type Sound } from '../../src/dsp/core/sound.ts';
import { LARGEST_B } from '../../src/dsp/laguerre/map.ts';
import { laguerreTransform, warpedLength } from '../../src/dsp/laguerre/transform.ts';
import { asset, defineNode, number, result, toggle } from '../../src/engine/authoring.ts';
import { WAVEFORM, waveformPlot } from '../shared/waveform.ts';
import { describeB, MAP, MapPlot } from './map-plot.ts';
import { mapChannels, overloadWarnings, refuseTooLong, soundPeak } from './whole-sound.ts';

const QUIET = 1e-3;

function trimmed(sound: Sound): Sound {
  const quiet = QUIET * soundPeak(sound);
  let end = sound.channels[0].length;
  while (end > 1 && sound.channels.every((samples) => Math.abs(samples[end - 1]) < quiet)) end--;
  return { ...sound, channels: sound.channels.map((samples) => samples.slice(0, end)) };
}

export default defineNode({
  name: 'laguerre-transform',
  summary: 'Warps the frequencies of a whole recording exactly, keeping its energy.',
  details:
    'A partial at ω lands on θ(ω), and its time is scaled by 1/θ′(ω). With negative b the lows sink and slow down while the highs hurry ahead, so that a click becomes a falling chirp; positive b does the reverse. The transform with −b gives the recording back (Evangelista and Cavaliere 1998, section 2).\n\nThe result is (1 + |b|)/(1 − |b|) times as long as the recording. To keep the timing, or to warp a live sound, use `laguerre-warp`.',
  inlets: {},
  outlets: { warped: result<Sound>('sound', 'The transform, for a `player~`.') },
  params: {
    sound: asset<Sound>('sound', { default: 'violin', about: 'The recording.' }),
    b: number({
      min: -LARGEST_B,
      max: LARGEST_B,
      default: -0.2,
      about: "The warp, at the recording's sample rate. Low partials move by the ratio (1 + b)/(1 − b).",
    }),
    trim: toggle({
      default: false,
      about: 'Drops the end that lies 60 dB below the peak. −b then no longer undoes it exactly.',
    }),
  },
  displays: { map: MAP, waveform: WAVEFORM },
  job({ params: { sound, b, trim }, progress }) {
    refuseTooLong(sound, warpedLength(sound.channels[0].length, b), 'a b nearer 0, or laguerre-warp');
    const map = new MapPlot(sound.sampleRate).plot(b);
    const whole = mapChannels(sound, (samples, channel) => {
      progress(channel / sound.channels.length, { map });
      return laguerreTransform(samples, b);
    });
    const warped = trim ? trimmed(whole) : whole;
    const lengths = `${durationOf(sound).toFixed(1)} s → ${durationOf(warped).toFixed(1)} s`;
    return {
      outlets: { warped },
      plots: {
        map: { ...map, caption: `${describeB(b)} · ${lengths}` },
        waveform: waveformPlot(warped),
      },
      warnings: overloadWarnings(warped),
    };
  },
});

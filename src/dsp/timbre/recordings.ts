import { analyzeSound } from '../analysis/analyze-sound.ts';
import { durationOf, type Sound } from '../core/sound.ts';
import type { Dataset } from '../core/table.ts';
import { clamp, type Seconds } from '../core/units.ts';
import { goodRows, keepRows } from './clean.ts';
import { blankExamples, writeExample } from './examples.ts';
import { flawsOf } from './flaws.ts';
import { FEWEST_FRAMES } from './train.ts';

export const DEFAULT_HARMONICS = 80;
const NOISE_TERMS = 32;
/** Above this share of Nyquist, converters and codecs have filtered the sound away. */
const USABLE_BAND = 0.92;
/** A take that clips more than this would be left with only its softest frames. */
const MOSTLY = 0.5;

/** Short recordings need every frame; in long ones, neighbours only repeat each other. */
export const hopFor = (total: Seconds): Seconds => clamp(total / 4000, 0.0058, 0.02);

export interface Study {
  /** Left out if the recording has nothing to learn from. */
  readonly dataset?: Dataset;
  readonly warnings: readonly string[];
}

/** Turns a recording into examples, and says what is wrong with it. */
export function studyRecording(
  sound: Sound,
  { partials, hop }: { partials: number; hop: Seconds },
  progress?: (share: number) => void,
): Study {
  const name = sound.name ? `"${sound.name}"` : 'The recording';
  const count = Math.ceil((durationOf(sound) * sound.sampleRate) / Math.round(hop * sound.sampleRate));
  const examples = blankExamples(count, partials, NOISE_TERMS);
  const clipped = new Uint8Array(count);
  let row = 0;
  for (const frame of analyzeSound(sound, { partials, hop }, progress)) {
    if (row === count) break;
    clipped[row] = Number(frame.clipped);
    writeExample(examples, row++, frame, (USABLE_BAND * sound.sampleRate) / 2);
  }

  const good = goodRows(examples);
  if (good.length === 0) return { warnings: [`${name} is silent. Check the microphone or the file.`] };
  const unclipped = good.filter((each) => !clipped[each]);
  const clipping = 1 - unclipped.length / good.length;
  const rows = clipping > MOSTLY ? good : unclipped;
  const warnings = flawsOf(examples, clipping).map((flaw) => `${name} ${flaw}`);
  if (rows.filter((each) => examples.pitch[each] > 0).length < FEWEST_FRAMES) {
    return {
      warnings: [`${name} has no held, pitched notes to learn from. Play or sing one note at a time.`],
    };
  }
  return { dataset: keepRows(examples, rows), warnings };
}

import { Random } from '../../../dsp/core/random.ts';
import type { Sound } from '../../../dsp/core/sound.ts';
import { joinDatasets } from '../../../dsp/core/table.ts';
import type { Seconds } from '../../../dsp/core/units.ts';
import { type Examples, examplesIn } from '../../../dsp/timbre/examples.ts';
import { DEFAULT_HARMONICS, studyRecording } from '../../../dsp/timbre/recordings.ts';
import { DEFAULT_TRAINING, trainTimbre } from '../../../dsp/timbre/train.ts';
import { writeAsset } from '../../../formats/assets.ts';
import {
  RECORDED_INSTRUMENTS,
  RECORDINGS_CREDIT,
  type Recipe,
  readRecording,
  recordedNotes,
} from '../recipe.ts';
import { BASS, SOPRANO, singScale } from '../singer.ts';

const HOP: Seconds = 0.02;

function recipeFor(name: string, title: string, credit: string, sounds: () => Promise<Sound[]>): Recipe {
  return {
    kind: 'model',
    name,
    title,
    credit,
    async make() {
      const parts = (await sounds()).flatMap(
        (sound) => studyRecording(sound, { partials: DEFAULT_HARMONICS, hop: HOP }).dataset ?? [],
      );
      const examples = examplesIn(joinDatasets(parts)) as Examples;
      return writeAsset(trainTimbre(examples, { ...DEFAULT_TRAINING, random: new Random(1) }));
    },
  };
}

const titleOf = (name: string): string => name[0].toUpperCase() + name.slice(1).replace('-', ' ');
const SYNTHETIC = 'Synthetic: trained on a formant singer, not on a person';

export default [
  ...RECORDED_INSTRUMENTS.map((name) =>
    recipeFor(name, titleOf(name), RECORDINGS_CREDIT, () =>
      Promise.all(recordedNotes(name).map(readRecording)),
    ),
  ),
  recipeFor('soprano', 'Soprano (synthetic)', SYNTHETIC, async () => singScale(SOPRANO)),
  recipeFor('bass', 'Bass (synthetic)', SYNTHETIC, async () => singScale(BASS)),
];

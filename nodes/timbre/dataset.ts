import { durationOf, type Sound } from '../../src/dsp/core/sound.ts';
import { type Dataset, joinDatasets } from '../../src/dsp/core/table.ts';
import { type Examples, examplesIn } from '../../src/dsp/timbre/examples.ts';
import { MAX_HARMONICS } from '../../src/dsp/timbre/model.ts';
import { DEFAULT_HARMONICS, hopFor, studyRecording } from '../../src/dsp/timbre/recordings.ts';
import {
  assetList,
  defineNode,
  extra,
  optionalAsset,
  result,
  UserError,
} from '../../src/engine/authoring.ts';
import { integer } from '../shared/params.ts';
import { COVERAGE, coveragePlot } from './coverage.ts';

export default defineNode({
  name: 'dataset',
  summary: 'Analyses recordings into examples for `cwm-model`, and shows what they cover.',
  details:
    'Drop files or a folder on the box, or wire in a recorder. Half a minute of single notes, from low to high and from soft to loud, makes a good model. Silent, clipped and mistracked frames are dropped. Sample rates may be mixed.',
  inlets: {},
  outlets: {
    dataset: result<Dataset>('dataset', 'One example for each good frame.'),
    sound: extra(result<Sound>('sound', 'The last of the usable recordings, to compare the model with.')),
  },
  params: {
    sounds: assetList<Sound>('sound', { optional: true, about: 'Recordings of one instrument.' }),
    partials: integer({
      min: 1,
      max: MAX_HARMONICS,
      default: DEFAULT_HARMONICS,
      about: 'The most harmonics to measure. What lies above them is learnt as noise.',
    }),
    standIn: optionalAsset<Sound>('sound', { about: 'A recording to learn from until there are others.' }),
  },
  displays: { coverage: COVERAGE },
  job({ params: { sounds: given, partials, standIn }, progress }) {
    const sounds = given.length === 0 && standIn ? [standIn] : given;
    if (sounds.length === 0) {
      return { outlets: {}, plots: { coverage: { layers: [], caption: 'Drop recordings here' } } };
    }
    const hop = hopFor(sounds.reduce((total, sound) => total + durationOf(sound), 0));
    const studies = sounds.map((sound, i) =>
      studyRecording(sound, { partials, hop }, (share) => progress((i + share) / sounds.length)),
    );
    const parts = studies.flatMap(({ dataset }) => dataset ?? []);
    const warnings = studies.flatMap((study) => study.warnings);
    if (parts.length === 0) throw new UserError(warnings.join('\n'));
    const dataset = joinDatasets(parts);
    const coverage = coveragePlot(examplesIn(dataset) as Examples);
    return {
      outlets: { dataset, sound: sounds.findLast((_, i) => studies[i].dataset) },
      plots: { coverage: given.length > 0 ? coverage : { ...coverage, caption: 'An example. Add your own' } },
      warnings,
    };
  },
});

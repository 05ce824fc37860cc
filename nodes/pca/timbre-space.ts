import { type Partitions, partition } from '../../src/dsp/pca/partitions.ts';
import { buildSpace, type TimbreSpace } from '../../src/dsp/pca/space.ts';
import { PARTITIONS } from '../../src/dsp/pca/time-map.ts';
import { assetList, choice, defineNode, result, type Sound, UserError } from '../../src/engine/authoring.ts';
import { envelopeMap, envelopesPlot } from '../shared/envelope-plots.ts';
import { linesOf, noteOf } from '../shared/lines.ts';
import { integer } from '../shared/params.ts';
import { decibels } from '../shared/plotting.ts';
import { componentsPlot, PARTITION_AXIS, WEIGHTINGS } from './axes.ts';

const MOST_NOTES = 16;

export default defineNode({
  name: 'timbre-space',
  summary: 'Finds what some notes have in common, and how each differs from that prototype.',
  details:
    'Drop a recording of one note on the box to add it. The prototype comes from the within-group matrix (Sandell and Martens 1992, section 4). The paper takes the axes of the deviations from the between-group matrix, which sees only level contours and gives one axis fewer than there are notes; their own matrix fits far better.',
  inlets: {},
  outlets: { space: result<TimbreSpace>('space', 'For `space-player`.') },
  params: {
    sounds: assetList<Sound>('sound', {
      optional: true,
      about: 'Your own recordings, of one note each. They follow the instruments.',
    }),
    instruments: assetList<Sound>('sound', {
      default: ['horn', 'trumpet', 'clarinet', 'flute'],
      optional: true,
      about: 'The first notes, clockwise around the pad.',
    }),
    partitions: assetList<Partitions>('partitions', {
      optional: true,
      about: 'More notes, from `partition` or `pca`.',
    }),
    components: integer({
      min: 1,
      max: 64,
      default: 3,
      about: 'The axes of the space. With more, each note is more like itself.',
    }),
    deviations: choice({
      options: ['own', 'between'],
      default: 'own',
      about:
        "Where the axes come from: the deviations' own matrix, or the between-group matrix as in the paper.",
    }),
    partials: integer({ min: 2, max: 64, default: 32, about: 'The most partials to take from each note.' }),
  },
  displays: { weightings: WEIGHTINGS, prototype: envelopeMap('Prototype', PARTITION_AXIS) },
  job({ params, progress }) {
    const { partitions } = params;
    const sounds = [...params.instruments, ...params.sounds];
    const count = sounds.length + partitions.length;
    if (count < 2)
      throw new UserError('A timbre space needs at least two notes. Drop another recording on the box.');
    if (count > MOST_NOTES)
      throw new UserError(`A timbre space holds ${MOST_NOTES} notes, and this has ${count}. Take some out.`);
    const measured = sounds.map((sound, i) =>
      linesOf(sound, { spacing: 'auto', lines: params.partials }, (share) =>
        progress((i + share) / sounds.length),
      ),
    );
    const notes = [...measured.map(({ tracks }) => partition(noteOf(tracks))), ...partitions];
    const { space, error } = buildSpace(notes, params);
    const caption = `${count} notes · ${space.axes.length} axes · error ${decibels(error)}`;
    return {
      outlets: { space },
      warnings: measured.flatMap(({ warnings }) => warnings),
      plots: {
        weightings: componentsPlot(space.axes, caption),
        prototype: envelopesPlot(space.prototype.amplitudes, PARTITIONS, caption, PARTITION_AXIS),
      },
    };
  },
});

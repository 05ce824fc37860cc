import { linesOf, noteOf } from '../../nodes/shared/lines.ts';
import { partition, reduceNote, unpartition } from '../../src/dsp/pca/partitions.ts';
import { buildSpace } from '../../src/dsp/pca/space.ts';
import { envelopeError, levelsOf } from '../../src/dsp/tracks/envelopes.ts';
import { render } from '../support/patches.ts';
import { db, rms } from '../support/signals.ts';
import { attackTime, walk } from '../support/tracks.ts';
import { compare } from './compare.ts';
import { factoryNotes, singleNotes } from './single-notes.ts';

const tracksOf = (sound, lines) => linesOf(sound, { spacing: 'auto', lines }, () => {}).tracks;
const threeOf = (note, orientation = 'spectral') =>
  reduceNote(note, { components: 3, frequencyComponents: 3, orientation });
const percent = (share) => (100 * share).toFixed(2);

async function reductionRow({ name, sound }) {
  const note = partition(noteOf(tracksOf(sound, 64)));
  const { amplitudes, frequencies, factor } = threeOf(note);
  const errors = [amplitudes, threeOf(note, 'temporal').amplitudes].map(({ rebuilt }) =>
    envelopeError(rebuilt, note.amplitudes),
  );
  const asPaper = threeOf({ ...note, amplitudes: note.amplitudes.slice(0, 22) }).amplitudes.kept;
  const rendered = await render('pca/reduction', { set: { input: 'note' }, assets: { note: sound } });
  return [
    name,
    percent(asPaper),
    percent(amplitudes.kept),
    percent(frequencies.kept),
    ...errors,
    compare(sound, rendered).harmonics_db,
    factor,
  ];
}

/** The note is made 4 s long and played in 0.5 s; and it is made 0.5 s long and played in 4 s. */
function attackRow({ name, sound }) {
  const tracks = tracksOf(sound, 22);
  const attackOf = ({ amplitudes, hop }) => 1000 * attackTime(levelsOf(amplitudes), hop);
  const stretch = (from, length) => unpartition(partition(noteOf(from)), length);
  const [long, short] = [4, 0.5].map((length) => stretch(tracks, length));
  return [
    name,
    attackOf(tracks),
    attackOf(long),
    attackOf(stretch(long, 0.5)),
    attackOf(short),
    attackOf(stretch(short, 4)),
  ];
}

function pathRow(notes, [components, deviations, path]) {
  const { space, error } = buildSpace(notes, { partials: 32, components, deviations });
  const steps = walk(space, 0, 1, path);
  const [centroids, levels] = [steps.map(({ centroid }) => centroid), steps.map(({ level }) => db(level))];
  const rises = centroids.every((centroid, i) => i === 0 || centroid > centroids[i - 1]);
  const range = (Math.max(...levels) - Math.min(...levels)).toFixed(2);
  return [
    `${space.axes.length}, ${deviations}`,
    path,
    error,
    centroids[0],
    centroids.at(-1),
    rises ? 'yes' : 'no',
    range,
  ];
}

async function renderedPath() {
  const rows = [];
  for (const x of [-0.75, -0.375, 0, 0.375, 0.75]) {
    const { left } = await render('pca/timbre-space', { set: { x, y: 0.75 } });
    rows.push([x, db(rms(left))]);
  }
  return rows;
}

export default async function figures(recordings) {
  const [singles, four] = [await singleNotes(recordings), await factoryNotes()];
  const notes = four.map(({ sound }) => partition(noteOf(tracksOf(sound, 32))));
  const reductions = [];
  for (const single of singles) reductions.push(await reductionRow(single));
  return [
    {
      title:
        'PCA, three components (goals: ≥ 98% for the four factory notes; harmonics_db ≤ 2 on trumpet-A4)',
      columns: [
        'note',
        'amplitude variance, 22 partials, %',
        'all partials, %',
        'frequency variance, %',
        'spectral error, dB',
        'temporal error, dB',
        'harmonics_db',
        'reduction factor',
      ],
      rows: reductions,
    },
    {
      title: 'Attack time, ms (goal: within 10% when 4 s is played in 0.5 s, and the reverse)',
      columns: ['note', 'recorded', 'at 4 s', 'that in 0.5 s', 'at 0.5 s', 'that in 4 s'],
      rows: singles.map(attackRow),
    },
    {
      title: 'From horn to trumpet (goals: the centroid only rises; the level stays within 1.5 dB)',
      columns: [
        'axes',
        'path',
        'error at the notes, dB',
        'first centroid',
        'last centroid',
        'only rises',
        'level range, dB',
      ],
      rows: [
        [3, 'between', 'straight'],
        [3, 'own', 'straight'],
        [12, 'own', 'straight'],
        [12, 'own', 'axes'],
      ].map((settings) => pathRow(notes, settings)),
    },
    {
      title: 'From horn to trumpet, rendered by pca/timbre-space',
      columns: ['x', 'RMS, dBFS'],
      rows: await renderedPath(),
    },
  ];
}

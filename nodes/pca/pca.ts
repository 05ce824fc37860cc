import type { Reduction } from '../../src/dsp/pca/components.ts';
import { type Partitions, reduceNote } from '../../src/dsp/pca/partitions.ts';
import { PARTITIONS } from '../../src/dsp/pca/time-map.ts';
import { asset, choice, defineNode, number, type Plot, result } from '../../src/engine/authoring.ts';
import { integer } from '../shared/params.ts';
import { AMPLITUDE_AXIS, axisOf, displayOf, dotsOf, PARTIAL_AXIS } from '../shared/plotting.ts';
import { componentsPlot, WEIGHTINGS } from './axes.ts';

const DRAWN_SHARES = 10;
const DRAWN_PARTIALS = 22;

const COMPONENT_AXIS = axisOf('Components', '', [1, DRAWN_SHARES]);
const BASES = displayOf('curves', 'Basis vectors', PARTIAL_AXIS, AMPLITUDE_AXIS);

const percent = (share: number): string => `${(Math.floor(1000 * share + 1e-6) / 10).toFixed(1)}%`;

const lowest = ({ spectra }: Reduction): Float64Array[] =>
  spectra.map((spectrum) => spectrum.slice(0, DRAWN_PARTIALS));

function variancePlot(amplitudes: Reduction, frequencies: Reduction, caption: string): Plot {
  const curve = ({ shares }: Reduction) => {
    const y = shares.slice(0, DRAWN_SHARES).map((share) => 100 * share);
    return { mark: 'line', x: y.map((_, c) => c + 1), y } as const;
  };
  const count = amplitudes.spectra.length;
  return {
    caption,
    layers: [
      { ...curve(frequencies), name: 'Frequencies', role: 'reference' },
      { ...curve(amplitudes), name: 'Amplitudes', role: 'main' },
      dotsOf('Kept', [Math.min(count, DRAWN_SHARES)], [100 * amplitudes.kept], 'now'),
    ],
  };
}

export default defineNode({
  name: 'pca',
  summary: 'Reduces a partitioned note to a few principal components.',
  details:
    'Each component is a spectrum, its basis vector, with a weighting function over time (Sandell and Martens 1992, section 3). Amplitudes and frequencies are reduced apart. The factor on the display compares the tracks of the sounding note with everything that is stored: means, basis vectors, weighting functions, times, and a ratio and a trim for each partial.',
  inlets: {},
  outlets: { reduced: result<Partitions>('partitions', 'The note as its components give it back.') },
  params: {
    partitions: asset<Partitions>('partitions', { about: 'From `partition`.' }),
    components: number({
      min: 1,
      max: PARTITIONS,
      default: 3,
      integer: true,
      log: true,
      about: 'How many to keep of the amplitudes.',
    }),
    frequencyComponents: integer({
      min: 0,
      max: PARTITIONS,
      default: 3,
      about: 'How many to keep of the frequencies; 0 keeps only their mean.',
    }),
    orientation: choice({
      options: ['spectral', 'temporal'],
      default: 'spectral',
      about:
        'Spectral PCA takes the mean over the partials from the data; temporal PCA takes the mean over time.',
    }),
  },
  displays: {
    bases: BASES,
    weightings: WEIGHTINGS,
    variance: displayOf('curves', 'Variance kept', COMPONENT_AXIS, axisOf('Variance', '%')),
    frequencyBases: { ...BASES, title: 'Basis vectors of the frequencies', y: axisOf('Deviation', 'cents') },
    frequencyWeightings: { ...WEIGHTINGS, title: 'Weighting functions of the frequencies' },
  },
  job({ params }) {
    const { reduced, amplitudes, frequencies, factor } = reduceNote(params.partitions, params);
    const captionOf = ({ kept }: Reduction): string =>
      `${percent(kept)} kept · ${factor.toFixed(1)} times smaller`;
    return {
      outlets: { reduced },
      plots: {
        bases: componentsPlot(lowest(amplitudes), captionOf(amplitudes)),
        weightings: componentsPlot(amplitudes.weightings, captionOf(amplitudes)),
        variance: variancePlot(amplitudes, frequencies, captionOf(amplitudes)),
        frequencyBases: componentsPlot(lowest(frequencies), captionOf(frequencies)),
        frequencyWeightings: componentsPlot(frequencies.weightings, captionOf(frequencies)),
      },
    };
  },
});

import type { Analyzer } from '../../src/dsp/analysis/analyzer.ts';
import { BARK_BANDS, BARK_CENTRES } from '../../src/dsp/analysis/bark.ts';
import { NOISE_CELL_FREQUENCIES } from '../../src/dsp/analysis/noise-fit.ts';
import { powerToDb } from '../../src/dsp/core/units.ts';
import { NOISE_TO_LEVEL } from '../../src/dsp/frames/levels.ts';
import { type Partials, setPartialCount } from '../../src/dsp/frames/partials.ts';
import { LEVEL_AXIS, NOISE, type Plot, partials, partialsSeries } from '../../src/engine/authoring.ts';
import { axisOf, displayOf, lineOf } from '../shared/plotting.ts';

export function harmonicsPlot({ spectrum, partials }: Analyzer): Plot {
  const power = spectrum.power.slice(1, spectrum.bins);
  const x = power.map((_, i) => (i + 1) * spectrum.binWidth);
  const y = power.map((share) => powerToDb(share * spectrum.lobeWidth));
  const found = partialsSeries('Harmonics', partials);
  return {
    layers: [lineOf('Spectrum', x, y, 'reference'), { ...found, mark: 'dots' }],
    caption: found.y.length === 1 ? '1 harmonic' : `${found.y.length} harmonics`,
  };
}

export function noisePlot({ noise, noiseLevels, settings }: Analyzer): Plot {
  const polynomial = NOISE.show(noise);
  const measured = noiseLevels.map((level) => level + NOISE_TO_LEVEL);
  return {
    ...polynomial,
    layers: [lineOf('Measured', NOISE_CELL_FREQUENCIES, measured, 'reference'), ...polynomial.layers],
    caption: `order ${settings.noiseOrder}`,
  };
}

const BAND_AXIS = axisOf('Band', 'Bark', [0.5, BARK_BANDS + 0.5]);

export const BANDS_DISPLAY = displayOf('spectrum', 'Bark bands', BAND_AXIS, LEVEL_AXIS);

export const bandsPlot = ({ bands }: Analyzer): Plot => ({
  layers: [{ mark: 'bars', name: 'Bands', x: bands.map((_, band) => band + 1), y: bands.map(powerToDb) }],
});

export const BANDS_OUTLET = partials('The 25 Bark bands, each as one partial with the power of the band.');

export function writeBands(bands: Float32Array, frame: Partials): void {
  setPartialCount(frame, BARK_BANDS, 'bands');
  frame.pitch = 0;
  for (let band = 0; band < BARK_BANDS; band++) {
    frame.frequencies[band] = BARK_CENTRES[band];
    frame.amplitudes[band] = Math.sqrt(bands[band]);
  }
}

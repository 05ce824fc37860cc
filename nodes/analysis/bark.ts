import { BARK_BANDS } from '../../src/dsp/analysis/bark.ts';
import { powerToDb, type Samples, SILENCE } from '../../src/dsp/core/units.ts';
import { defineNode, signal, value } from '../../src/engine/authoring.ts';
import { Attention } from '../shared/attention.ts';
import { integer } from '../shared/params.ts';
import { windowParams } from './analysis-params.ts';
import { Listener } from './listener.ts';
import { BANDS_DISPLAY, BANDS_OUTLET, bandsPlot, writeBands } from './spectrum-plots.ts';

export default defineNode({
  name: 'bark~',
  summary: 'Splits a sound into the 25 critical bands of the ear.',
  details:
    'The bands are about 100 Hz wide up to 500 Hz, and grow wider above (Jehan 2001, eq. 2.15). Play them all on sinusoids~, or let the level of one band move a parameter. A band above Nyquist is silent.',
  inlets: { in: signal('The sound to analyse.') },
  needs: ['in'],
  outlets: { bands: BANDS_OUTLET, level: value('The level of the chosen band.', 'dB') },
  params: {
    band: integer({
      min: 1,
      max: BARK_BANDS,
      default: 9,
      about: 'The band that the level outlet gives. Band 9 holds 1 kHz.',
    }),
    ...windowParams,
  },
  displays: { bands: BANDS_DISPLAY },
  heavy: true,
  create(context) {
    const { outlets, params } = context;
    const attention = new Attention(context);
    const isWanted = (): boolean => outlets.bands.connected || outlets.level.connected || attention.isPaid;
    const listener = new Listener(context, isWanted, analyse);
    const { analyzer } = listener;
    outlets.level.value = SILENCE;

    function analyse(time: Samples, span: Samples): void {
      analyzer.ignorePitch(span);
      analyzer.findFeatures();
      if (outlets.bands.connected) writeBands(analyzer.bands, outlets.bands.push(time, span));
      outlets.level.value = powerToDb(analyzer.bands[params.band - 1]);
    }

    return {
      process: () => listener.process(),
      latency: () => listener.latency(),
      view() {
        attention.renew();
        return bandsPlot(analyzer);
      },
    };
  },
});

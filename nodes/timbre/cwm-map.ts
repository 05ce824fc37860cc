import type { Mapping } from '../../src/dsp/cwm/mapping.ts';
import { Predictor } from '../../src/dsp/cwm/predictor.ts';
import { asset, defineNode, extra, type NumberPort, type Plot, value } from '../../src/engine/authoring.ts';
import { axisOf, displayOf, dotsOf, withPreview } from '../shared/plotting.ts';
import { curvePlot } from './mapping-plot.ts';

const PORTS = 8;
const PORTS_SHOWN = 2;

const portsOf = (prefix: string, noun: string): Record<string, NumberPort> =>
  Object.fromEntries(
    Array.from({ length: PORTS }, (_, i) => {
      const port = value(`The mapping's ${noun} column ${i + 1}.`);
      return [`${prefix}${i + 1}`, i < PORTS_SHOWN ? port : extra(port)];
    }),
  );

export default defineNode({
  name: 'cwm-map',
  summary: 'Turns numbers into other numbers, by a mapping that `cwm-model` learnt from examples.',
  details:
    "This is prediction for data that is not a timbre: gestures to synthesis settings, say. The ports are the tables' first eight columns, in order. An input that is not wired stays at its average.",
  inlets: portsOf('in', 'input'),
  outlets: portsOf('out', 'output'),
  params: { mapping: asset<Mapping>('mapping', { about: 'What was learnt.' }) },
  displays: { curve: withPreview(displayOf('curves', 'Prediction', axisOf('in1'), axisOf('out1'))) },
  create({ inlets, outlets, params: { mapping } }) {
    const { cwm } = mapping;
    const predictor = new Predictor(cwm);
    const ins = Object.values(inlets).slice(0, cwm.centre.length);
    const outs = Object.values(outlets).slice(0, cwm.outputCount);
    const point = Float64Array.from(cwm.centre);
    let isStale = true;
    let curve: Plot | undefined;

    function predict(): void {
      if (!isStale) return;
      isStale = false;
      const predicted = predictor.predictFrom(point);
      for (let m = 0; m < outs.length; m++) outs[m].value = predicted[m];
    }

    return {
      process() {
        for (let i = 0; i < ins.length; i++) {
          const input = ins[i].connected ? ins[i].value : cwm.centre[i];
          if (input === point[i]) continue;
          point[i] = input;
          isStale = true;
          if (i > 0) curve = undefined;
        }
        for (let m = 0; m < outs.length; m++) if (outs[m].connected) predict();
      },
      view() {
        predict();
        curve ??= curvePlot(cwm, [mapping.inputs[0], mapping.outputs[0]], [...point]);
        const now = dotsOf('Input', [point[0]], [outs[0].value], 'now');
        return { ...curve, layers: [curve.layers[0], now] };
      },
    };
  },
});

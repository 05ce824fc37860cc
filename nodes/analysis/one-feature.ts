import type { Samples } from '../../src/dsp/core/units.ts';
import type { NumberEnd, Processor } from '../../src/engine/authoring.ts';
import { Attention } from '../shared/attention.ts';
import { type Curve, FeatureCurves } from './feature-curves.ts';
import { Listener, type ListenerContext } from './listener.ts';

interface Context<C extends Curve> extends ListenerContext {
  readonly outlets: Readonly<Record<C, NumberEnd>> & { readonly confidence?: NumberEnd };
}

/** Runs a node that gives one feature, with an outlet and a display of that name. */
export function followFeature<C extends Curve>(curve: C, context: Context<C>): Processor {
  const outlet = context.outlets[curve];
  const { confidence } = context.outlets;
  const attention = new Attention(context);
  const isWanted = (): boolean => outlet.connected || confidence?.connected || attention.isPaid;
  const listener = new Listener(context, isWanted, analyse);
  const { analyzer } = listener;
  const curves = new FeatureCurves(context.sampleRate);
  outlet.value = analyzer.features[curve];

  function analyse(_: Samples, span: Samples): void {
    if (curve === 'loudness') analyzer.ignorePitch(span);
    else analyzer.findPitch(span);
    if (curve !== 'pitch') analyzer.findFeatures();
    if (attention.isPaid) curves.add(analyzer.features, span);
    // Read by a name in a variable, the value would be boxed.
    const { pitch, loudness, brightness, noisiness } = analyzer.features;
    if (curve === 'pitch') outlet.value = pitch;
    else if (curve === 'loudness') outlet.value = loudness;
    else outlet.value = curve === 'brightness' ? brightness : noisiness;
    if (confidence) confidence.value = analyzer.confidence;
  }

  return {
    process: () => listener.process(),
    latency: () => listener.latency(),
    view() {
      attention.renew();
      return curves.plot(curve);
    },
  };
}

import * as v from 'valibot';
import { type Cwm, MAX_CLUSTERS, MAX_INPUTS, MAX_ORDER, MAX_OUTPUTS, monomials } from '../../dsp/cwm/cwm.ts';
import { MAX_NOISE_TERMS } from '../../dsp/frames/noise.ts';
import { MAX_HISTORY, PERCEPTUAL_INPUTS } from '../../dsp/timbre/inputs.ts';

/** Far past any real value, and small enough that no sum of products overflows. */
const LARGEST = 1e15;

const real = v.pipe(v.number(), v.minValue(-LARGEST), v.maxValue(LARGEST));
const positive = v.pipe(real, v.minValue(1 / LARGEST));
const reals = v.array(real);
const whole = (min: number, max: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max));

function isConsistent({ centre, scale, low, high, global, order, outputCount, clusters }: Cwm): boolean {
  const size = centre.length;
  if (size < 1 || size > MAX_INPUTS) return false;
  const cells = (degree: number): number => monomials(size, degree).parents.length * outputCount;
  const local = cells(order);
  return (
    [scale, low, high].every((list) => list.length === size) &&
    global.length === cells(Math.min(1, order)) &&
    clusters.every(
      ({ mean, origin, covariance, coefficients }) =>
        mean.length === size &&
        origin.length === size &&
        covariance.length === size * size &&
        coefficients.length === local,
    )
  );
}

const cwm = v.pipe(
  v.strictObject({
    order: whole(0, MAX_ORDER),
    outputCount: whole(1, MAX_OUTPUTS),
    centre: reals,
    scale: v.array(positive),
    low: reals,
    high: reals,
    caution: v.exactOptional(v.strictObject({ tails: positive, fallback: positive, reach: positive })),
    global: reals,
    clusters: v.pipe(
      v.array(
        v.strictObject({
          weight: positive,
          mean: reals,
          covariance: reals,
          origin: reals,
          coefficients: reals,
        }),
      ),
      v.minLength(1),
      v.maxLength(MAX_CLUSTERS),
    ),
  }),
  v.rawCheck(({ dataset, addIssue }) => {
    if (!dataset.typed || dataset.issues || isConsistent(dataset.value)) return;
    addIssue({ message: 'the lengths of its lists do not agree' });
  }),
);

const perInput = <T>(item: v.GenericSchema<T>): v.GenericSchema<T[]> =>
  v.pipe(v.array(item), v.length(PERCEPTUAL_INPUTS));

const body = v.pipe(
  v.strictObject({
    start: real,
    step: positive,
    levels: v.pipe(reals, v.minLength(2)),
    slopes: perInput(reals),
    centre: perInput(real),
    low: perInput(real),
    high: perInput(real),
    offsets: reals,
  }),
  v.check(
    ({ levels, slopes }) => slopes.every(({ length }) => length === levels.length),
    'its curves differ in length',
  ),
);

const takes = (model: Cwm | undefined, inputs: number, mostOutputs = MAX_OUTPUTS): boolean =>
  !model || (model.centre.length === inputs && model.outputCount <= mostOutputs);

export const timbreSchema = v.pipe(
  v.strictObject({
    timbrel: v.number(),
    kind: v.literal('model'),
    report: v.strictObject({
      frames: real,
      notes: real,
      unseenNotes: v.exactOptional(real),
      unseenMoments: v.exactOptional(real),
    }),
    history: whole(0, MAX_HISTORY),
    body: v.exactOptional(body),
    levels: cwm,
    cents: cwm,
    noise: v.exactOptional(cwm),
    unpitched: v.exactOptional(cwm),
    mostNoise: v.pipe(real, v.minValue(-200), v.maxValue(0)),
    usual: cwm,
    deviations: v.pipe(v.array(v.pipe(real, v.minValue(0))), v.length(3)),
  }),
  v.check(
    ({ history, body: shared, levels, cents, noise, unpitched, usual }) =>
      (!shared || shared.offsets.length === levels.outputCount) &&
      takes(levels, PERCEPTUAL_INPUTS * (1 + history)) &&
      takes(cents, PERCEPTUAL_INPUTS) &&
      cents.outputCount === levels.outputCount &&
      takes(noise, PERCEPTUAL_INPUTS + 2, MAX_NOISE_TERMS) &&
      takes(unpitched, PERCEPTUAL_INPUTS + 1, MAX_NOISE_TERMS) &&
      takes(usual, 1) &&
      usual.outputCount === 3,
    'its parts do not have the inputs and outputs of a timbre',
  ),
);

export const mappingSchema = v.pipe(
  v.strictObject({
    timbrel: v.number(),
    kind: v.literal('mapping'),
    inputs: v.array(v.string()),
    outputs: v.array(v.string()),
    error: v.exactOptional(real),
    cwm,
  }),
  v.check(
    ({ inputs, outputs, cwm: model }) => takes(model, inputs.length) && model.outputCount === outputs.length,
    'its names do not match its inputs and outputs',
  ),
);

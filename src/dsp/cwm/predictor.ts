import type { Cwm } from './cwm.ts';
import { imageOf, type ModelImage, predictorKernel } from './model-image.ts';

/** The conditional forecast of a model (Jehan 2001, eq. 2.10). Predicting allocates nothing. */
export class Predictor {
  /** Outputs beyond this many may be left at 0. */
  wanted: number;
  /** Each cluster's part in the last prediction. */
  readonly shares: Float32Array;
  private readonly outputs: Float32Array;
  private readonly results: Float32Array;
  private readonly kernel = predictorKernel();
  private readonly image: ModelImage;
  // Unboxed copies, since models have many hidden classes.
  private readonly centre: Float64Array;
  private readonly scale: Float64Array;
  private readonly low: Float64Array;
  private readonly high: Float64Array;

  constructor(model: Cwm) {
    this.image = imageOf(model);
    this.image.place();
    const { row, resultCount } = this.image;
    this.wanted = model.outputCount;
    this.results = new Float32Array(resultCount);
    this.outputs = this.results.subarray(0, model.outputCount);
    this.shares = this.results.subarray(row, row + model.clusters.length);
    this.centre = Float64Array.from(model.centre);
    this.scale = Float64Array.from(model.scale);
    this.low = Float64Array.from(model.low);
    this.high = Float64Array.from(model.high);
  }

  /** The inputs are read from `first` on. The next prediction overwrites the result. */
  predictFrom(inputs: ArrayLike<number>, first = 0): Float32Array {
    const { image, centre, scale, low, high } = this;
    image.place();
    const { f32, routines } = this.kernel;
    for (let i = 0; i < centre.length; i++)
      f32[image.point + 1 + i] = Math.max(
        low[i],
        Math.min((inputs[first + i] - centre[i]) / scale[i], high[i]),
      );
    routines.predict(4 * image.start, 4 * Math.min(this.wanted, image.row));
    this.results.set(image.results);
    return this.outputs;
  }
}

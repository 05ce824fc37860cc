import { roundTo } from '../core/units.ts';
import type { Cwm } from './cwm.ts';

const toPlaces = (values: readonly number[], places: number): number[] =>
  values.map((x) => roundTo(x, places));

const toDigits = (values: readonly number[]): number[] =>
  values.map((value) => Number(value.toPrecision(6)) + 0);

/**
 * Drops digits that cannot be heard, keeping `places` decimals of the outputs. A model is rounded when it is
 * made, not when it is saved, so that the saved one sounds exactly the same.
 */
export function rounded(model: Cwm, places: number): Cwm {
  return {
    ...model,
    centre: toDigits(model.centre),
    scale: toDigits(model.scale),
    low: toDigits(model.low),
    high: toDigits(model.high),
    global: toPlaces(model.global, places + 1),
    clusters: model.clusters.map(({ weight, mean, covariance, origin, coefficients }) => ({
      weight: toDigits([weight])[0],
      mean: toDigits(mean),
      covariance: toDigits(covariance),
      origin: toDigits(origin),
      coefficients: toPlaces(coefficients, places),
    })),
  };
}

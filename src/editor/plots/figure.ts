// What a plot means, apart from how it is drawn: its ranges, and where each value lies.
import type { Axis, Cells, Display, Layer, Plot, Regions, Series } from '../../engine/nodes/plot.ts';
import { fitRange, type Range, Scale } from './scale.ts';

/** Why a picture is not of the present. */
export type Tag = 'Stopped' | 'Out of date';

export interface TaggedPlot extends Plot {
  readonly tag?: Tag;
}

const taggedPlots = new WeakMap<Plot, TaggedPlot>();

/** The same plot and tag give the same object, so that nothing draws it again. */
export function tagged(plot: Plot, tag: Tag): TaggedPlot {
  if (taggedPlots.get(plot)?.tag !== tag) taggedPlots.set(plot, { ...plot, tag });
  return taggedPlots.get(plot) as TaggedPlot;
}

/** A plot with its axes settled. */
export interface Figure {
  readonly kind: Display['kind'];
  readonly title: string;
  readonly caption: string;
  readonly tag?: Tag;
  readonly layers: readonly Layer[];
  readonly x: Scale;
  readonly y: Scale;
}

const NO_AXIS: Axis = { label: '', unit: '' };

export const isSeries = (layer: Layer): layer is Series => 'y' in layer;
export const isRegions = (layer: Layer): layer is Regions => 'left' in layer;
export const isCells = (layer: Layer): layer is Cells => layer.mark === 'cells';

export const rowsOf = ({ values, columns }: Cells): number => Math.ceil(values.length / Math.max(1, columns));

export const axisTitle = ({ label, unit }: Axis): string => (unit ? `${label} (${unit})` : label);

/** Where a series has its value number `i`. Bars stand in the middle of their share of the axis. */
export function xOf(series: Series, i: number, scale: Scale): number {
  if (series.x) return series.x[i];
  const { length } = series.y;
  return scale.at(series.mark === 'bars' || length < 2 ? (i + 0.5) / length : i / (length - 1));
}

export function extentOf(lists: readonly ArrayLike<number>[], log = false): Range {
  let [min, max] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const values of lists) {
    for (let i = 0; i < values.length; i++) {
      if (!Number.isFinite(values[i]) || (log && values[i] <= 0)) continue;
      min = Math.min(min, values[i]);
      max = Math.max(max, values[i]);
    }
  }
  return [min, max];
}

const floats = (layers: readonly Layer[]): boolean =>
  layers.some(({ mark }) => mark === 'dots' || mark === 'ellipses');

/** Keeps a dot at the end of the data from being cut in half. */
function withMargin([min, max]: Range, layers: readonly Layer[], log: boolean): Range {
  const margin = floats(layers) && !log && min < max ? 0.03 * (max - min) : 0;
  return [min - margin, max + margin];
}

function xRange(layers: readonly Layer[], { log = false }: Axis, before?: Range): Range {
  const lists = layers.flatMap((layer) => {
    if (isRegions(layer)) return [layer.left, layer.right];
    if (isCells(layer)) return [[0, layer.columns]];
    if (!layer.x) return [layer.mark === 'bars' ? [0.5, layer.y.length + 0.5] : [0, layer.y.length - 1]];
    if (layer.mark !== 'bars' && layer.mark !== 'stems') return [layer.x];
    const [min, max] = extentOf([layer.x]);
    const margin = log ? 0 : (max - min) / Math.max(1, layer.x.length - 1) / 2;
    return [layer.x, [min - margin, max + margin]];
  });
  const extent = extentOf(lists, log);
  const isExact = !log && !floats(layers) && extent[0] < extent[1];
  return isExact ? extent : fitRange(withMargin(extent, layers, log), log, before);
}

function yRange(layers: readonly Layer[], { log = false, unit }: Axis, before?: Range): Range {
  const cells = layers.find(isCells);
  if (cells) return [0, rowsOf(cells)];
  const lists = layers.flatMap((layer) => {
    if (isRegions(layer)) return [layer.bottom, layer.top];
    if (!isSeries(layer)) return [];
    return layer.mark === 'bars' && unit !== 'dB' ? [layer.y, [0]] : [layer.y];
  });
  return fitRange(withMargin(extentOf(lists, log), layers, log), log, before);
}

/** `before` is the figure last shown in the same place. */
export function figureOf(
  plot: TaggedPlot | undefined,
  display: Display | undefined,
  before?: Figure,
): Figure {
  const layers = plot?.layers ?? [];
  const x = plot?.x ?? display?.x ?? NO_AXIS;
  const y = plot?.y ?? display?.y ?? NO_AXIS;
  const held = (scale: Scale | undefined, axis: Axis): Range | undefined =>
    scale?.axis.label === axis.label && before?.layers.length ? scale.range : undefined;
  return {
    kind: display?.kind ?? 'curves',
    title: display?.title ?? '',
    caption: plot?.caption ?? '',
    tag: plot?.tag,
    layers,
    x: new Scale(x, x.range ?? xRange(layers, x, held(before?.x, x))),
    y: new Scale(y, y.range ?? yRange(layers, y, held(before?.y, y))),
  };
}

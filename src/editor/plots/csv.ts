import type { Layer } from '../../engine/nodes/plot.ts';
import { axisTitle, type Figure, isCells, isRegions, isSeries, rowsOf, xOf } from './figure.ts';

type Cell = string | number;

function field(cell: Cell): string {
  if (typeof cell === 'number') return Number.isFinite(cell) ? String(Number(cell.toPrecision(7))) : '';
  // A spreadsheet runs text that starts like a formula, unless an apostrophe comes first.
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function rowsOfLayer({ x, y }: Figure, layer: Layer): Record<string, Cell>[] {
  if (isSeries(layer))
    return Array.from(layer.y, (value, i) => ({
      x: xOf(layer, i, x),
      y: value,
      label: layer.labels?.[i] ?? '',
    }));
  if (isRegions(layer))
    return Array.from(layer.left, (left, i) => ({
      x: left,
      y: layer.bottom[i],
      right: layer.right[i],
      top: layer.top[i],
    }));
  return Array.from(layer.values, (value, i) => ({
    x: x.at(((i % layer.columns) + 0.5) / layer.columns),
    y: y.at((Math.floor(i / layer.columns) + 0.5) / rowsOf(layer)),
    value,
  }));
}

/** One row for each point, region or cell of every layer. */
export function figureToCsv(figure: Figure): string {
  const { layers } = figure;
  const [x, y] = [axisTitle(figure.x.axis), axisTitle(figure.y.axis)];
  const cells = layers.find(isCells);
  const columns: Record<string, string> = {
    layer: 'Layer',
    x,
    y,
    ...(layers.some(isRegions) && { right: `${x} to`, top: `${y} to` }),
    ...(cells && { value: axisTitle(cells.scale) }),
    ...(layers.some((layer) => isSeries(layer) && layer.labels) && { label: 'Label' }),
  };
  const rows = layers.flatMap((layer) =>
    rowsOfLayer(figure, layer).map((row): Record<string, Cell> => ({ ...row, layer: layer.name })),
  );
  const line = (row: Record<string, Cell>): string =>
    `${Object.keys(columns)
      .map((key) => field(row[key] ?? ''))
      .join(',')}\n`;
  return [columns, ...rows].map(line).join('');
}

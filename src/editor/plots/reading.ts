import type { Axis, Cells } from '../../engine/nodes/plot.ts';
import { formatNumber, withUnit } from '../widgets/format.ts';
import { type Figure, isCells, isSeries, rowsOf, xOf } from './figure.ts';

/** A place in pixels, and what the figure says there. */
export interface Reading {
  readonly x: number;
  readonly y: number;
  readonly text: string;
}

/** In pixels. Further from any dot than this, the cursor reads the plane itself. */
const DOT_REACH = 30;

const say = (value: number, { label, unit }: Axis): string =>
  withUnit(`${label} ${formatNumber(value)}`, unit);

const place = ({ x, y }: Figure, across: number, up: number): string =>
  `${say(across, x.axis)}, ${say(up, y.axis)}`;

function readCell({ x, y }: Figure, cells: Cells, across: number, down: number): string {
  const index = (share: number, count: number): number => Math.min(count - 1, Math.floor(share * count));
  const column = index((across - x.start) / (x.end - x.start), cells.columns);
  const row = index((down - y.start) / (y.end - y.start), rowsOf(cells));
  return say(cells.values[row * cells.columns + column], cells.scale);
}

/** Reads the point of data nearest to a pixel, or the pixel itself where there is none. */
export function readAt(figure: Figure, across: number, down: number): Reading {
  const { x, y, layers } = figure;
  let reading = { x: across, y: down, text: place(figure, x.toValue(across), y.toValue(down)) };
  const cells = layers.find(isCells);
  if (cells) return { ...reading, text: `${reading.text}: ${readCell(figure, cells, across, down)}` };
  let least = Number.POSITIVE_INFINITY;
  for (const series of layers.filter(isSeries)) {
    if (series.role === 'now' && series.mark === 'line') continue;
    // Along a curve the cursor follows x; height only chooses between curves.
    const weight = series.mark === 'dots' ? 1 : 0.05;
    for (let i = 0; i < series.y.length; i++) {
      const value = xOf(series, i, x);
      const [atX, atY] = [x.toPixel(value), y.toPixel(series.y[i])];
      const distance = Math.hypot(atX - across, weight * (atY - down));
      if (series.mark === 'dots' && distance > DOT_REACH) continue;
      if (!(distance < least && atX >= x.start - 1 && atX <= x.end + 1)) continue;
      least = distance;
      const name = series.labels?.[i] ? `${series.name} ${series.labels[i]}` : series.name;
      reading = {
        x: atX,
        y: Math.max(y.end, Math.min(atY, y.start)),
        text: `${name}: ${place(figure, value, series.y[i])}`,
      };
    }
  }
  return reading;
}

/** A meter has few enough values to read them all, with no cursor. */
export function readMeter({ layers, y }: Figure): string {
  const series = layers.find(isSeries);
  const values = Array.from(series?.y ?? [], (value, i) => {
    const level = Number.isNaN(value) ? '–' : withUnit(formatNumber(value, 3), y.axis.unit);
    return `${series?.labels?.[i] ?? i + 1}: ${level}`;
  });
  return values.join(' · ');
}

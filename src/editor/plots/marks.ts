// Draws one layer inside the axes.
import { clamp } from '../../dsp/core/units.ts';
import type { Cells, Layer, Regions, Series } from '../../engine/nodes/plot.ts';
import { extentOf, type Figure, isCells, isSeries, rowsOf, xOf } from './figure.ts';
import { heatMap } from './inks.ts';
import { Scale } from './scale.ts';

export type Pen = CanvasRenderingContext2D;

/** A figure whose scales give pixels. `em` is the height of its text, which sets every other size. */
export interface Sheet extends Figure {
  readonly pen: Pen;
  readonly em: number;
  readonly isCompact: boolean;
}

export const cellScale = ({ scale, values }: Cells): Scale =>
  new Scale(scale, scale.range ?? extentOf([values], scale.log));

/** Levels rise from the floor; other values stand on zero. */
function baseline({ y }: Sheet): number {
  return y.log || y.axis.unit === 'dB' ? y.start : clamp(y.toPixel(0), y.end, y.start);
}

function eachPoint(sheet: Sheet, series: Series, visit: (x: number, y: number, i: number) => void): void {
  for (let i = 0; i < series.y.length; i++)
    visit(sheet.x.toPixel(xOf(series, i, sheet.x)), sheet.y.toPixel(series.y[i]), i);
}

function drawLine(sheet: Sheet, series: Series): void {
  const { pen, em } = sheet;
  const line = new Path2D();
  const ends: number[] = [];
  let runs = 0;
  let drawing = false;
  eachPoint(sheet, series, (x, y) => {
    const isGap = Number.isNaN(x + y);
    if (!isGap) {
      if (!drawing) line.moveTo(x, y);
      if (!drawing) runs++;
      line.lineTo(x, y);
      ends[Math.min(1, ends.length)] = x;
    }
    drawing = !isGap;
  });
  pen.lineWidth = em * (series.role === 'reference' || series.role === 'now' ? 0.11 : 0.15);
  pen.stroke(line);
  if (sheet.kind !== 'spectrum' || runs !== 1 || series.role === 'now') return;
  line.lineTo(ends[1], sheet.y.start);
  line.lineTo(ends[0], sheet.y.start);
  pen.globalAlpha = 0.14;
  pen.fill(line);
}

function drawStems(sheet: Sheet, series: Series): void {
  const { pen, em } = sheet;
  const base = baseline(sheet);
  pen.lineWidth = em * 0.14;
  pen.beginPath();
  eachPoint(sheet, series, (x, y) => {
    pen.moveTo(x, base);
    pen.lineTo(x, Number.isNaN(y) ? base : y);
  });
  pen.stroke();
  if (!sheet.isCompact && series.y.length <= 128) drawDots(sheet, series, em * 0.2);
}

function drawDots(sheet: Sheet, series: Series, radius: number): void {
  const { pen } = sheet;
  pen.beginPath();
  eachPoint(sheet, series, (x, y) => {
    pen.moveTo(x + radius, y);
    pen.arc(x, y, radius, 0, 2 * Math.PI);
  });
  pen.fill();
}

function drawScatter(sheet: Sheet, series: Series): void {
  const { pen, em } = sheet;
  const isCloud = series.y.length > 100;
  if (series.role === 'now' && !isCloud) {
    pen.globalAlpha = 0.2;
    drawDots(sheet, series, em * 0.65);
  }
  pen.globalAlpha = isCloud ? 0.55 : 1;
  drawDots(sheet, series, em * (isCloud ? 0.13 : 0.27));
}

function drawBars(sheet: Sheet, series: Series): void {
  const base = baseline(sheet);
  const centres: number[] = [];
  eachPoint(sheet, series, (x) => centres.push(x));
  const gapTo = (i: number, other: number): number => Math.abs(centres[i] - centres[other]) || Infinity;
  if (series.role === 'reference') sheet.pen.globalAlpha = 0.5;
  eachPoint(sheet, series, (x, y, i) => {
    const slot = Math.min(gapTo(i, i - 1), gapTo(i, i + 1), (sheet.x.end - sheet.x.start) / 3);
    const width = Math.max(1, slot * 0.76);
    sheet.pen.fillRect(x - width / 2, y, width, base - y);
  });
}

function drawLabels(sheet: Sheet, series: Series): void {
  const { pen, em } = sheet;
  const taken: { x: number; y: number; half: number }[] = [];
  pen.globalAlpha = 1;
  pen.textAlign = 'center';
  eachPoint(sheet, series, (markX, markY, i) => {
    const label = series.labels?.[i];
    if (!label || !(markX >= sheet.x.start && markX <= sheet.x.end)) return;
    const half = pen.measureText(label).width / 2 + 2;
    const x = clamp(markX, sheet.x.start + half, sheet.x.end - half);
    const y = markY - 1.5 * em < sheet.y.end ? markY + em : markY - em;
    if (taken.some((other) => Math.abs(other.x - x) < other.half + half && Math.abs(other.y - y) < em))
      return;
    taken.push({ x, y, half });
    pen.fillText(label, x, y);
  });
}

function drawRegions({ pen, x, y, em, kind }: Sheet, regions: Regions): void {
  const isOutline = kind === 'waveform';
  pen.lineWidth = em * 0.1;
  pen.beginPath();
  for (let i = 0; i < regions.left.length; i++) {
    const [left, top] = [x.toPixel(regions.left[i]), y.toPixel(regions.top[i])];
    const [width, height] = [x.toPixel(regions.right[i]) - left, y.toPixel(regions.bottom[i]) - top];
    if (regions.mark === 'boxes') {
      pen.rect(left, top, Math.max(width, 0.5), Math.max(height, 0.75));
      continue;
    }
    pen.beginPath();
    const [across, down] = [width / 2, height / 2];
    pen.ellipse(left + across, top + down, Math.abs(across), Math.abs(down), 0, 0, 2 * Math.PI);
    pen.globalAlpha = 0.13;
    pen.fill();
    pen.globalAlpha = 0.85;
    pen.stroke();
  }
  if (regions.mark === 'ellipses') return;
  pen.globalAlpha = isOutline || regions.left.length > 40 ? 0.85 : 0.45;
  pen.fill();
  pen.globalAlpha = 1;
  if (!isOutline && regions.left.length <= 40) pen.stroke();
}

const tile = document.createElement('canvas');

export function drawCells({ pen, x, y }: Pick<Sheet, 'pen' | 'x' | 'y'>, cells: Cells): void {
  const { columns, values } = cells;
  const rows = rowsOf(cells);
  if (!(rows > 0 && columns > 0)) return;
  const colours = new Uint32Array(heatMap().buffer);
  const scale = cellScale(cells);
  const image = new ImageData(columns, rows);
  const pixels = new Uint32Array(image.data.buffer);
  for (let i = 0; i < values.length; i++) {
    const shade = Math.round(255 * clamp(scale.toPixel(values[i]), 0, 1));
    pixels[(rows - 1 - Math.floor(i / columns)) * columns + (i % columns)] = colours[shade] ?? 0;
  }
  [tile.width, tile.height] = [columns, rows];
  tile.getContext('2d')?.putImageData(image, 0, 0);
  pen.imageSmoothingEnabled = Math.max(columns, rows) > 64;
  pen.drawImage(tile, x.start, y.end, x.end - x.start, y.start - y.end);
}

export function drawLayer(sheet: Sheet, layer: Layer, colour: string): void {
  const { pen } = sheet;
  pen.save();
  pen.fillStyle = pen.strokeStyle = colour;
  pen.lineJoin = pen.lineCap = 'round';
  if (isCells(layer)) drawCells(sheet, layer);
  else if (isSeries(layer)) {
    ({ line: drawLine, stems: drawStems, dots: drawScatter, bars: drawBars })[layer.mark](sheet, layer);
    if (layer.labels) drawLabels(sheet, layer);
  } else drawRegions(sheet, layer);
  pen.restore();
}

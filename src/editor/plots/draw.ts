// Lays a figure out on a canvas: the heading, the axes, and the layers between them.
import { clamp } from '../../dsp/core/units.ts';
import { formatNumber, formatTick, withUnit } from '../widgets/format.ts';
import { axisTitle, type Figure, isCells } from './figure.ts';
import { ink, layerInks } from './inks.ts';
import { cellScale, drawCells, drawLayer, type Pen, type Sheet } from './marks.ts';
import { drawMeter } from './meter.ts';
import { Scale } from './scale.ts';
import { fitText, fontOf } from './text.ts';

const RAMP = Float32Array.from({ length: 128 }, (_, i) => i);

/** Draws on a pen that is `width` by `height` CSS pixels, and says where everything went. */
export function drawFigure(pen: Pen, figure: Figure, width: number, height: number): Sheet | undefined {
  const isCompact = width < 340 || height < 170;
  const em = isCompact ? 10 : clamp(Math.round(Math.min(width / 52, height / 22)), 12, 17);
  pen.fillStyle = ink('well');
  pen.fillRect(0, 0, width, height);
  pen.textBaseline = 'middle';
  pen.textRendering = 'geometricPrecision';
  pen.font = fontOf(em);
  if (figure.layers.length === 0 && figure.caption)
    return void drawReading(pen, figure.caption, width, height, em);
  if (figure.kind === 'meter') return void drawMeter(pen, figure, width, height, em);

  const top = em * (isCompact ? 1.9 : 3);
  const bottom = height - em * (isCompact ? 1.6 : 3.6);
  const y = new Scale(figure.y.axis, figure.y.range, bottom, top);
  const yTicks = spacedTicks(y, em);
  const gutter = Math.max(em, ...yTicks.map((tick) => pen.measureText(formatTick(tick)).width));
  const left = Math.ceil(gutter + em * (isCompact ? 0.8 : 1.6));
  const x = new Scale(figure.x.axis, figure.x.range, left, width - em * (isCompact ? 0.6 : 1.5));
  const sheet: Sheet = { ...figure, x, y, pen, em, isCompact };
  const colours = layerInks(figure.layers, figure.kind);

  drawYAxis(sheet, yTicks);
  drawXAxis(sheet);
  drawHeading(sheet, colours);
  pen.save();
  pen.beginPath();
  pen.rect(x.start, top - 2, x.end - x.start, bottom - top + 2);
  pen.clip();
  for (const role of ['reference', 'main', 'now']) {
    figure.layers.forEach((layer, i) => {
      // Cells fill the plot, so they lie under everything.
      if ((isCells(layer) ? 'reference' : (layer.role ?? 'main')) === role)
        drawLayer(sheet, layer, colours[i]);
    });
  }
  pen.restore();
  if (figure.tag) drawTag(sheet, figure.tag);
  return sheet;
}

/** It is part of the canvas, so that a saved picture has it too. It lies in the corner that says least. */
function drawTag({ pen, x, y, em }: Sheet, tag: string): void {
  const [width, height] = [pen.measureText(tag).width + em, em * 1.5];
  const [left, top] = [x.start + em * 0.2, y.start - height - em * 0.2];
  pen.beginPath();
  pen.roundRect(left, top, width, height, em * 0.3);
  pen.fillStyle = ink('well');
  pen.fill();
  pen.strokeStyle = ink('line');
  pen.lineWidth = 1;
  pen.stroke();
  pen.fillStyle = ink('text-soft');
  pen.textAlign = 'center';
  pen.fillText(tag, left + width / 2, top + height / 2);
}

/** At least two, so that the scale can be read, but never so many that they crowd. */
function spacedTicks(y: Scale, em: number): number[] {
  const room = (y.start - y.end) / em;
  const ticks = y.ticks(clamp(room / 3.2, 3, 8));
  const parity = Math.max(0, ticks.indexOf(0)) % 2;
  return ticks.length > 1 + room / 1.9 ? ticks.filter((_, i) => i % 2 === parity) : ticks;
}

/** A number fills the plot, to be read from afar. Mere words, such as what to do next, stay small. */
function drawReading(pen: Pen, text: string, width: number, height: number, em: number): void {
  const isNumber = /\d/.test(text);
  pen.font = fontOf(1, 500);
  const fitting = (0.8 * width) / pen.measureText(text).width;
  pen.font = fontOf(clamp(fitting, 10, isNumber ? height / 4 : em * 1.2), isNumber ? 500 : 400);
  pen.fillStyle = ink(isNumber ? 'text' : 'text-soft');
  pen.textAlign = 'center';
  pen.fillText(fitText(pen, text, width - 8), width / 2, height / 2);
}

function drawYAxis({ pen, x, y, em, isCompact }: Sheet, ticks: readonly number[]): void {
  pen.textAlign = 'right';
  for (const tick of ticks) {
    const at = Math.round(y.toPixel(tick));
    pen.fillStyle = ink('plot-grid');
    pen.fillRect(x.start, at, x.end - x.start, 1);
    pen.fillStyle = ink('text-soft');
    const row = isCompact ? clamp(at, y.end + em * 0.3, y.start - em * 0.2) : at;
    pen.fillText(formatTick(tick), x.start - em * 0.45, row);
  }
}

function drawXAxis({ pen, x, y, em, isCompact }: Sheet): void {
  const row = y.start + em * (isCompact ? 0.9 : 1.1);
  // A small plot has no room for a title, so its unit ends the row of numbers.
  const ending = isCompact ? fitText(pen, x.axis.unit || x.axis.label, (x.end - x.start) / 2) : '';
  const limit = ending ? x.end - pen.measureText(ending).width - em * 0.4 : x.end + em * 1.4;
  let free = 0;
  pen.textAlign = 'center';
  for (const tick of x.ticks((x.end - x.start) / (em * (isCompact ? 4.5 : 6)))) {
    const at = Math.round(x.toPixel(tick));
    const half = pen.measureText(formatTick(tick)).width / 2;
    pen.fillStyle = ink('plot-grid');
    pen.fillRect(at, y.end, 1, y.start - y.end);
    if (at - half < free || at + half > limit) continue;
    pen.fillStyle = ink('text-soft');
    pen.fillText(formatTick(tick), at, row);
    free = at + half + em * 0.4;
  }
  pen.fillStyle = ink('line');
  pen.fillRect(x.start, Math.round(y.start), x.end - x.start, 1);
  pen.fillStyle = ink('text-soft');
  if (!isCompact) pen.fillText(axisTitle(x.axis), (x.start + x.end) / 2, row + em * 1.4);
  pen.textAlign = 'right';
  pen.fillText(ending, x.end, row);
}

/** The y axis's title at the left, the caption at the right, and the legend in what room is left. */
function drawHeading(sheet: Sheet, colours: readonly string[]): void {
  const { pen, x, y, em, isCompact } = sheet;
  const row = em * (isCompact ? 0.95 : 1.4);
  const start = em * (isCompact ? 0.5 : 1);
  const widthOf = (text: string): number => pen.measureText(text).width;
  const isCrowded = widthOf(axisTitle(y.axis) + sheet.caption) + 2 * em > x.end - start;
  const title = isCrowded ? y.axis.unit : axisTitle(y.axis);
  const titleEnd = start + widthOf(title) + em * 0.6;
  pen.textAlign = 'left';
  pen.fillText(title, start, row);

  pen.font = fontOf(em, 550);
  const caption = fitText(pen, sheet.caption, x.end - titleEnd);
  const captionStart = x.end - (caption ? widthOf(caption) + em : 0);
  pen.fillStyle = ink('text');
  pen.textAlign = 'right';
  pen.fillText(caption, x.end, row);
  pen.font = fontOf(em);
  drawLegend(sheet, colours, row, [titleEnd + em * 0.6, captionStart]);
}

function drawLegend(sheet: Sheet, colours: readonly string[], row: number, [from, to]: number[]): void {
  const { pen, em, layers, isCompact } = sheet;
  const cells = layers.find(isCells);
  pen.textAlign = 'left';
  if (cells) {
    const { range, axis } = cellScale(cells);
    const [low, high] = [formatNumber(range[0], 3), withUnit(formatNumber(range[1], 3), axis.unit)];
    const lead = isCompact ? low : `${axis.label}  ${low}`;
    const end = to - pen.measureText(high).width - em * 0.4;
    const start = end - em * (isCompact ? 2.5 : 7);
    if (start - pen.measureText(lead).width < from - em) return;
    const ramp = { ...cells, columns: RAMP.length, values: RAMP, scale: { label: '', unit: '' } };
    const [x, y] = [
      new Scale(axis, range, start, end),
      new Scale(axis, range, row + em * 0.3, row - em * 0.3),
    ];
    drawCells({ pen, x, y }, ramp);
    pen.fillStyle = ink('text-soft');
    pen.fillText(high, end + em * 0.4, row);
    pen.fillText(lead, start - pen.measureText(lead).width - em * 0.4, row);
    return;
  }
  const named = layers.flatMap(({ name, role }, i) =>
    isCompact && role === 'now' ? [] : [[name, colours[i]] as const],
  );
  const entries = [...new Map(named)];
  const widths = entries.map(([name]) => pen.measureText(name).width + em * 1.9);
  const total = widths.reduce((sum, width) => sum + width, -em);
  if (entries.length < 2 || (isCompact && total > to - from)) return;
  let at = Math.max(from, to - total);
  for (const [i, [name, colour]] of entries.entries()) {
    if (at + widths[i] - em > to + 1) return;
    pen.fillStyle = colour;
    pen.beginPath();
    pen.arc(at + em * 0.3, row, em * 0.3, 0, 2 * Math.PI);
    pen.fill();
    pen.fillStyle = ink('text-soft');
    pen.fillText(name, at + em * 0.9, row);
    at += widths[i];
  }
}

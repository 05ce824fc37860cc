import { clamp } from '../../dsp/core/units.ts';
import { formatNumber, formatTick, withUnit } from '../widgets/format.ts';
import { type Figure, isSeries } from './figure.ts';
import { ink } from './inks.ts';
import type { Pen } from './marks.ts';
import { Scale } from './scale.ts';
import { fontOf } from './text.ts';

const HOT_SHARE = 0.9;

/** A meter lies on its side, one track to a value, since a box is wider than it is tall. */
export function drawMeter(pen: Pen, figure: Figure, width: number, height: number, em: number): void {
  const series = figure.layers.find(isSeries);
  const values = Array.from(series?.y ?? [Number.NaN]);
  const { axis, range } = figure.y;
  const labels = series?.labels ?? [];
  const indent = Math.max(0, ...labels.map((label) => pen.measureText(label).width + em * 0.2));
  const scale = new Scale(axis, range, em * 1.5 + indent, width - em * 1.5);
  const length = scale.end - scale.start;
  const pitch = Math.min(Math.max(em * 2, height / 7), (height - em * 4.2) / values.length);
  const top = (height - pitch * values.length) / 2 + em * 0.2;

  const level = pen.createLinearGradient(scale.start, 0, scale.end, 0);
  level.addColorStop(0.8, ink('cable-features'));
  if (axis.unit === 'dB') level.addColorStop(HOT_SHARE, ink('cable-signal'));
  if (axis.unit === 'dB') level.addColorStop(1, ink('danger'));
  values.forEach((value, i) => {
    const reach = clamp(scale.toPixel(value) - scale.start, 0, length) || 0;
    for (const [paint, extent] of [
      [ink('plot-grid'), length],
      [level, reach],
    ] as const) {
      pen.fillStyle = paint;
      pen.beginPath();
      pen.roundRect(scale.start, top + i * pitch, extent, pitch * 0.76, em * 0.25);
      pen.fill();
    }
  });

  pen.fillStyle = ink('text-soft');
  pen.textAlign = 'center';
  for (const tick of scale.ticks(length / (em * 4.5)))
    pen.fillText(formatTick(tick), scale.toPixel(tick), top + pitch * values.length + em * 0.6);
  pen.textAlign = 'left';
  pen.fillText(axis.label, scale.start, top - em * 1.1);
  for (const [i, label] of labels.entries()) pen.fillText(label, em, top + (i + 0.38) * pitch);
  const peak = Math.max(...values);
  const isLevel = axis.unit === 'dB';
  const reading = withUnit(formatNumber(Number(peak.toFixed(isLevel ? 0 : 2))), axis.unit);
  const isQuiet = Number.isNaN(peak) || (isLevel && peak <= range[0]);
  pen.font = fontOf(em, 550);
  pen.fillStyle = ink('text');
  pen.textAlign = 'right';
  pen.fillText(figure.caption || (isQuiet ? '' : reading), scale.end, top - em * 1.1);
}

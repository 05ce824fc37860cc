import { css, html, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { clamp, lerp } from '../../dsp/core/units.ts';
import type { ListParam } from '../../engine/nodes/params.ts';
import { workspace } from '../state/app.ts';
import { Component } from './component.ts';
import { formatNumber, withUnit } from './format.ts';
import { ARROWS, drag, keepFromCanvas } from './gestures.ts';
import { cssText } from './styles.ts';
import { nudge, shareOf, type Travel, valueAt } from './travel.ts';

/** A list of numbers to draw with the pointer. Left and right choose a bar; up and down move it. */
@customElement('tb-bars')
export class Bars extends Component {
  static override styles = css`
    .field {
      display: flex;
      height: var(--face-height, 52px);
      border-radius: var(--radius-s);
      overflow: hidden;
      background: var(--well);
      cursor: crosshair;
      touch-action: none;
    }
    .slot {
      position: relative;
      flex: 1;
    }
    .bar {
      position: absolute;
      inset-inline: 10%;
      min-height: 2px;
      border-radius: 2px;
      border-top: 2px solid var(--fill);
      background: color-mix(in srgb, var(--fill) 38%, transparent);
    }
    .hanging {
      scale: 1 -1;
    }
    .field:is(:focus-visible, :active) .chosen {
      background: var(--hover);
    }
    p {
      margin-top: 2px;
      font-variant-numeric: tabular-nums;
    }
  `;

  @property() label = '';
  @property({ attribute: false }) spec!: ListParam;
  @property({ attribute: false }) values: readonly number[] = [];
  @property({ attribute: false }) set: (values: number[]) => void = () => {};
  @state() private chosen = 0;

  /** Over a wide range, as of keys or decibels, a hand cannot draw fractions. */
  private get travel(): Travel {
    return { ...this.spec, integer: this.spec.max - this.spec.min >= 24 };
  }

  override render(): TemplateResult {
    const { spec, values } = this;
    const chosen = clamp(this.chosen, 0, values.length - 1);
    const value = values[chosen] ?? spec.min;
    const reading = `${chosen + 1}: ${withUnit(formatNumber(value), spec.unit)}`;
    const base = spec.unit === 'dB' ? 0 : shareOf(spec, 0);
    const bar = (height: number, i: number): TemplateResult => {
      const share = shareOf(spec, height);
      const place = { bottom: `${100 * Math.min(base, share)}%`, height: `${100 * Math.abs(share - base)}%` };
      return html`<div class="slot ${i === chosen ? 'chosen' : ''}"><div class="bar ${share < base ? 'hanging' : ''}" .style=${cssText(place)}></div></div>`;
    };
    return html`<div class="field" tabindex="0" role="slider" aria-label=${this.label} aria-orientation="vertical"
        aria-valuemin=${spec.min} aria-valuemax=${spec.max} aria-valuenow=${value} aria-valuetext=${reading}
        ${keepFromCanvas} @pointerdown=${this.press} @keydown=${this.step} @blur=${() => workspace.endGesture()}>
        ${values.map(bar)}
      </div>
      <p class="hint row"><span class="grow clip">${this.label}</span>${reading}</p>`;
  }

  private press(event: PointerEvent): void {
    const drawn = [...this.values];
    let last: { index: number; up: number } | undefined;
    const draw = (across: number, up: number): void => {
      const index = Math.min(drawn.length - 1, Math.floor(across * drawn.length));
      const from = last ?? { index, up };
      // A fast stroke skips bars, which are filled in along its line.
      for (let i = Math.min(from.index, index); i <= Math.max(from.index, index); i++) {
        const height = i === index ? up : lerp(from.up, up, (i - from.index) / (index - from.index));
        drawn[i] = valueAt(this.travel, height);
      }
      last = { index, up };
      this.chosen = index;
      this.set([...drawn]);
    };
    if (drawn.length > 0) drag(event, draw);
  }

  private step(event: KeyboardEvent): void {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    event.stopPropagation();
    this.chosen = clamp(this.chosen + arrow[0], 0, this.values.length - 1);
    const steps = arrow[1] * (event.shiftKey ? 10 : 1);
    if (steps)
      this.set(this.values.map((value, i) => (i === this.chosen ? nudge(this.travel, value, steps) : value)));
  }
}

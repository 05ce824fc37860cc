import { css, html, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { workspace } from '../state/app.ts';
import { Component } from './component.ts';
import { formatNumber, withUnit } from './format.ts';
import { ARROWS, drag, keepFromCanvas } from './gestures.ts';
import { cssText } from './styles.ts';
import { nudge, shareOf, type Travel, valueAt } from './travel.ts';

const STRIDES: Readonly<Record<string, number | undefined>> = { PageUp: 10, PageDown: -10 };

/** A fader. One drag is one step of undo. */
@customElement('tb-slider')
export class Slider extends Component {
  static override styles = css`
    :host {
      padding: 0 calc(var(--thumb) / 2);
      --thumb: var(--thumb-size, 15px);
    }
    [role='slider'] {
      position: relative;
      height: calc(var(--thumb) + 9px);
      outline: none;
      cursor: pointer;
      touch-action: pan-y;
    }
    span {
      position: absolute;
      top: 50%;
      height: calc(var(--thumb) * 0.3);
      translate: 0 -50%;
      border-radius: var(--thumb);
      transition: var(--glide) linear;
      transition-property: left, width;
    }
    .track {
      width: 100%;
      background: var(--line);
    }
    .filled {
      background: var(--fill);
    }
    .thumb {
      width: var(--thumb);
      height: var(--thumb);
      translate: -50% -50%;
      border: calc(var(--thumb) * 0.2) solid var(--fill);
      background: var(--box);
    }
    :focus-visible .thumb {
      outline: 2px solid var(--focus);
      outline-offset: 2px;
    }
  `;

  @property() label = '';
  @property() unit = '';
  @property({ type: Number }) value = 0;
  @property({ attribute: false }) travel: Travel = { min: 0, max: 1 };
  @property({ attribute: false }) set: (value: number) => void = () => {};

  override render(): TemplateResult {
    const { travel, value } = this;
    const share = shareOf(travel, value);
    // A range about zero, such as a transposition, fills from its middle.
    const origin = travel.min === -travel.max ? 0.5 : 0;
    const filled = { left: `${100 * Math.min(origin, share)}%`, width: `${100 * Math.abs(share - origin)}%` };
    return html`<div role="slider" .style="--glide: ${workspace.glide ?? 0}s" tabindex="0" aria-label=${this.label}
      aria-valuemin=${travel.min} aria-valuemax=${travel.max} aria-valuenow=${value}
      aria-valuetext=${withUnit(formatNumber(value), this.unit)} ${keepFromCanvas}
      @pointerdown=${this.press} @keydown=${this.step} @blur=${() => workspace.endGesture()}>
      <span class="track"></span>
      <span class="filled" .style=${cssText(filled)}></span>
      <span class="thumb" .style=${cssText({ left: `${100 * share}%` })}></span>
    </div>`;
  }

  private move(value: number): void {
    if (value !== this.value) this.set(value);
  }

  private press(event: PointerEvent): void {
    // Intervals land on whole semitones unless Shift is held.
    const travel = { ...this.travel, integer: this.travel.integer || (this.isInterval && !event.shiftKey) };
    workspace.endGesture();
    drag(event, (share) => this.move(valueAt(travel, share)));
  }

  private get isInterval(): boolean {
    return this.unit === 'semitones' && this.travel.max - this.travel.min >= 12;
  }

  private step(event: KeyboardEvent): void {
    const { travel } = this;
    const arrow = ARROWS[event.key];
    const steps = arrow ? (arrow[0] + arrow[1]) * (event.shiftKey ? 10 : 1) : STRIDES[event.key];
    if (steps) this.move(nudge(travel, this.value, steps));
    else if (event.key === 'Home') this.move(travel.min);
    else if (event.key === 'End') this.move(travel.max);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }
}

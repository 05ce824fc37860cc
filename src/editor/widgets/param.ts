import { css, html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { clamp } from '../../dsp/core/units.ts';
import {
  type ChoiceParam,
  describeParam,
  type NumberParam,
  type ParamSpec,
  parseParam,
} from '../../engine/nodes/params.ts';
import { describeSetting } from '../../engine/nodes/reference.ts';
import type { ParamValue } from '../../patch/patch.ts';
import { typing, workspace } from '../state/app.ts';
import './asset-picker.ts';
import { formatNumber, rowsFor } from './format.ts';
import { ARROWS, isTyping, keepFromCanvas, keepOwnKeys } from './gestures.ts';
import './slider.ts';
import { Component } from './component.ts';

/** A range wider than this only means "any number", and a slider over it would be useless. */
const WIDEST_SLIDER = 50_000;

const hasSlider = ({ log, min, max }: NumberParam): boolean => Boolean(log) || max - min <= WIDEST_SLIDER;

/** A step is a unit of the second digit, so that it suits 0.5 and 5000 alike. */
function nudged(value: number, steps: number, { integer, min, max }: NumberParam): number {
  const step = integer ? 1 : Math.max(0.01, 10 ** (Math.floor(Math.log10(Math.abs(value))) - 1));
  return clamp(Number((value + steps * step).toPrecision(12)), min, max);
}

/** The one long unit gives way to the label where there is little room. */
const unitOf = (unit: string): TemplateResult =>
  html`<span class="unit">${unit}</span>${unit === 'semitones' ? html`<abbr class="unit short" title=${unit}>st</abbr>` : nothing}`;

/**
 * An editor for one parameter of any kind. `set` should edit the workspace under a gesture name; the editor
 * ends the gesture. Buttons for the end of its heading go in its slot.
 */
@customElement('tb-param')
export class ParamEditor extends Component {
  static override styles = css`
    .head {
      container-type: inline-size;
      gap: 4px;
      min-height: calc(var(--control-height) - 2px);
    }
    label {
      max-width: 60%;
      margin-right: 2px;
      font-weight: 500;
      line-height: 1.2;
      overflow-wrap: break-word;
    }
    .number {
      flex: none;
      width: 5.2em;
      min-height: calc(var(--control-height) - 6px);
      padding: 0 6px;
      text-align: right;
      font-variant-numeric: tabular-nums;
    }
    .number:not(:hover, :focus, [aria-invalid='true'], .alone) {
      border-color: transparent;
      background: none;
    }
    .number:not(.alone) {
      margin-right: -6px;
    }
    .number:not(.alone) ~ .unit {
      margin-left: 2px;
    }
    .unit {
      flex: none;
      color: var(--text-soft);
      font-size: 0.89em;
    }
    .short {
      display: none;
    }
    @container (width < 18em) {
      .short {
        display: inline;
        text-decoration: none;
      }
      .unit:has(+ .short) {
        display: none;
      }
    }
    .wide {
      display: block;
      width: 100%;
    }
    .head select {
      width: 8em;
      min-width: 5.5em;
      max-width: 100%;
      margin-left: auto;
    }
    .head:has(select) {
      flex-wrap: wrap;
      row-gap: 0;
    }
    @supports (field-sizing: content) {
      .number,
      .head select {
        width: auto;
        field-sizing: content;
      }
      .number {
        min-width: 2.4em;
      }
      .number.alone {
        min-width: 5.2em;
      }
    }
    [role='alert'] {
      margin-top: 2px;
    }
  `;

  @property() label = '';
  @property({ attribute: false }) spec!: ParamSpec;
  @property({ attribute: false }) value!: ParamValue;
  @property({ attribute: false }) set: (value: ParamValue) => void = () => {};
  /** A cable sets it, so that editing it would do nothing. */
  @property({ type: Boolean }) cabled = false;
  /** On a card of its own, where a list has the whole width. */
  @property({ type: Boolean }) large = false;
  @state() private isRefused = false;

  override willUpdate(changed: PropertyValues): void {
    if (changed.has('value') || changed.has('label')) this.isRefused = false;
  }

  override render(): TemplateResult {
    const { spec } = this;
    return html`<div title="${this.label}: ${spec.about.replaceAll('`', '')}\nIt takes ${describeSetting(spec)}." ${keepFromCanvas} @keydown=${this.key}>
      <div class="head row">
        <label for="field" @dblclick=${() => this.cabled || this.commit(spec.default)}>${this.label}</label>
        <slot></slot>
        <span class="grow"></span>
        ${this.cabled ? html`<span class="unit">set by a cable</span>` : this.beside()}
      </div>
      ${this.cabled ? nothing : this.below()}
      ${this.isRefused ? html`<p class="hint danger" role="alert">It takes ${describeParam(spec)}.</p>` : nothing}
    </div>`;
  }

  private beside(): unknown {
    const { spec, value } = this;
    if (spec.kind === 'toggle')
      return html`<input id="field" type="checkbox" role="switch" .checked=${live(value === true)} @change=${() => this.commit(!value)} />`;
    if (spec.kind === 'choice') return this.large ? nothing : this.choices(spec);
    const unit = 'unit' in spec && spec.unit ? unitOf(spec.unit) : nothing;
    if (spec.kind !== 'number') return unit;
    return html`<input id="field" class="number ${hasSlider(spec) ? '' : 'alone'}" autocomplete="off" aria-invalid=${this.isRefused}
        .value=${this.text} data-edits-patch @input=${this.noted} @focus=${({ target }: Event) => (target as HTMLInputElement).select()} @change=${this.typed} />${unit}`;
  }

  private below(): unknown {
    const { spec, value, label } = this;
    if (spec.kind === 'number' && hasSlider(spec))
      return html`<tb-slider .label=${label} .unit=${spec.unit ?? ''} .travel=${spec} .value=${Number(value)} .set=${this.set}></tb-slider>`;
    if (spec.kind === 'choice' && this.large) return this.choices(spec);
    if (spec.kind === 'asset') {
      const { set } = this;
      return html`<tb-asset-picker .label=${label} .spec=${spec} .value=${value} .set=${(chosen: ParamValue) => this.commit(chosen, set)}></tb-asset-picker>`;
    }
    if (spec.kind !== 'text' && spec.kind !== 'list') return nothing;
    return html`<textarea id="field" class="wide" rows=${rowsFor(String(value))} spellcheck="false" aria-invalid=${this.isRefused}
      .value=${this.text} data-edits-patch @input=${this.noted} @change=${this.typed}></textarea>`;
  }

  private choices({ options }: ChoiceParam): TemplateResult {
    return html`<select id="field" class=${this.large ? 'wide' : ''} @change=${this.typed}>
      ${options.map((option) => html`<option .selected=${live(option === this.value)} value=${option}>${option}</option>`)}
    </select>`;
  }

  private get text(): string {
    return typeof this.value === 'number' ? formatNumber(this.value, 6) : [this.value].flat().join(' ');
  }

  private key(event: KeyboardEvent): void {
    keepOwnKeys(event);
    const field = event.target;
    if (!isTyping(event) || !(field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement))
      return;
    if (event.key === 'Escape') {
      field.value = this.text;
      this.isRefused = false;
      typing.end();
    } else if (event.key === 'Enter' && !event.shiftKey && field instanceof HTMLTextAreaElement) {
      event.preventDefault();
      this.typed(event);
    } else if (this.spec.kind === 'number' && ARROWS[event.key]?.[1]) {
      event.preventDefault();
      const steps = Number(ARROWS[event.key]?.[1]) * (event.shiftKey ? 10 : 1);
      const value = nudged(Number(this.value), steps, this.spec);
      field.value = formatNumber(value, 6);
      this.commit(value);
      typing.end();
    }
  }

  private read(text: string): ParamValue | undefined {
    return parseParam(this.spec, this.spec.kind === 'number' ? text.replace(/,(?!\d{3}\b)/, '.') : text);
  }

  private noted(event: Event): void {
    typing.note(event, (text) => {
      const value = this.read(text);
      if (value !== undefined) this.set(value);
    });
  }

  private typed({ target }: Event): void {
    const value = this.read((target as HTMLInputElement).value);
    this.isRefused = value === undefined;
    if (value === undefined) return;
    this.commit(value);
    typing.end();
  }

  private commit(value: ParamValue, set = this.set): void {
    if (String(value) === String(this.value)) return;
    workspace.endGesture();
    set(value);
    workspace.endGesture();
  }
}

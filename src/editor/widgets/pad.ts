import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, property, query } from 'lit/decorators.js';
import { clamp } from '../../dsp/core/units.ts';
import type { NumberParam } from '../../engine/nodes/params.ts';
import '../plots/live-plot.ts';
import type { LivePlot } from '../plots/live-plot.ts';
import { snapshots } from '../plots/snapshots.ts';
import { workspace } from '../state/app.ts';
import { watches } from '../state/watch.ts';
import { Component } from './component.ts';
import { formatNumber } from './format.ts';
import { ARROWS, drag, keepFromCanvas } from './gestures.ts';
import { cssText } from './styles.ts';
import { nudge, shareOf, type Travel, valueAt } from './travel.ts';

interface Dimension {
  readonly spec: NumberParam;
  readonly value: number;
}

/** Moves `x` and `y` at once, over the node's display if it has one. */
@customElement('tb-pad')
@watches(snapshots)
export class Pad extends Component {
  static override styles = css`
    :host {
      position: relative;
      height: var(--face-height, 100px);
      border-radius: var(--radius-s);
      background:
        conic-gradient(from 90deg at 1px 1px, transparent 25%, var(--plot-grid) 0) -1px -1px / 25% 25%,
        var(--well);
    }
    tb-live-plot {
      height: 100%;
    }
    .field {
      position: absolute;
      inset: 0;
      cursor: crosshair;
      touch-action: none;
    }
    .puck {
      position: absolute;
      width: var(--thumb-size, 15px);
      height: var(--thumb-size, 15px);
      translate: -50% 50%;
      border: 3px solid var(--fill);
      border-radius: 50%;
      /* The rims keep it in view over a map of any colour. */
      box-shadow:
        0 0 0 2px var(--well),
        inset 0 0 0 2px var(--well);
    }
  `;

  @property() label = '';
  @property() node = '';
  @property() display = '';
  @property({ attribute: false }) x!: Dimension;
  @property({ attribute: false }) y!: Dimension;
  @property({ attribute: false }) set: (values: Record<string, number>) => void = () => {};
  @query('tb-live-plot') private plot!: LivePlot | null;

  override render(): TemplateResult {
    const { x, y } = this;
    const sheet = this.plot?.view?.sheet;
    const field = sheet && {
      left: `${sheet.x.start}px`,
      top: `${sheet.y.end}px`,
      width: `${sheet.x.end - sheet.x.start}px`,
      height: `${sheet.y.start - sheet.y.end}px`,
    };
    const puck = {
      left: `${100 * shareOf(this.travel('x'), x.value)}%`,
      bottom: `${100 * shareOf(this.travel('y'), y.value)}%`,
    };
    return html`${this.display ? html`<tb-live-plot .node=${this.node} .display=${this.display}></tb-live-plot>` : nothing}
      <div class="field" .style=${cssText(field ?? {})} tabindex="0" role="slider" aria-roledescription="XY pad" aria-label=${this.label}
        aria-valuemin=${x.spec.min} aria-valuemax=${x.spec.max} aria-valuenow=${x.value}
        aria-valuetext="x ${formatNumber(x.value)}, y ${formatNumber(y.value)}" ${keepFromCanvas}
        @pointerdown=${this.press} @keydown=${this.step} @blur=${() => workspace.endGesture()}>
        <div class="puck" .style=${cssText(puck)}></div>
      </div>`;
  }

  /** Over a display the puck keeps to its axes, so that it stands on what it chooses. */
  private travel(name: 'x' | 'y'): Travel {
    const scale = this.plot?.view?.sheet?.[name];
    return scale ? { min: scale.range[0], max: scale.range[1], log: scale.log } : this[name].spec;
  }

  private move(x: number, y: number): void {
    const allowed = ({ spec }: Dimension, value: number): number =>
      clamp(spec.integer ? Math.round(value) : value, spec.min, spec.max);
    this.set({ x: allowed(this.x, x), y: allowed(this.y, y) });
  }

  private press(event: PointerEvent): void {
    // Axes that follow the data would otherwise run away from the finger.
    const [x, y] = [this.travel('x'), this.travel('y')];
    drag(event, (across, up) => this.move(valueAt(x, across), valueAt(y, up)));
  }

  private step(event: KeyboardEvent): void {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    event.stopPropagation();
    const stepped = (name: 'x' | 'y', steps: number): number =>
      steps
        ? nudge(this.travel(name), this[name].value, steps * (event.shiftKey ? 10 : 2))
        : this[name].value;
    this.move(stepped('x', arrow[0]), stepped('y', arrow[1]));
  }
}

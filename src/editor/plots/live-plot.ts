import { css, html, type PropertyValues, type TemplateResult } from 'lit';
import { customElement, property, query, state } from 'lit/decorators.js';
import { Maximize2 } from 'lucide';
import type { Plot } from '../../engine/nodes/plot.ts';
import { icon } from '../icon.ts';
import { keepFromCanvas } from '../widgets/gestures.ts';
import { displayOf } from './displays.ts';
import './plot.ts';
import { Component, type Unsubscribe } from '../widgets/component.ts';
import type { PlotView } from './plot.ts';
import { snapshots } from './snapshots.ts';
import { enlargePlot } from './viewer.ts';

/** A plot this small shows that something moves, and little more, so it is renewed at every third snapshot. */
const [THUMBNAIL_ZOOM, THUMBNAIL_PACE] = [0.5, 3];

const onScreen = new IntersectionObserver((entries) => {
  // An entry can arrive after its plot has left the page, which would then be watched for ever.
  for (const { target, isIntersecting } of entries)
    (target as LivePlot).isOnScreen = isIntersecting && target.isConnected;
});

/** One display of one node, as it is now. */
@customElement('tb-live-plot')
export class LivePlot extends Component {
  static override styles = css`
    :host {
      position: relative;
      height: 100px;
    }
    tb-plot {
      height: 100%;
    }
    button.icon-only {
      position: absolute;
      right: 3px;
      bottom: 3px;
      width: 24px;
      min-height: 24px;
      font-size: var(--text-xs);
      opacity: 0;
    }
    :host(:hover) button,
    button.icon-only:focus-visible {
      opacity: 1;
    }
    @media (hover: none) {
      button.icon-only {
        opacity: 0.8;
      }
    }
  `;

  /** The id that the engine knows the node by. */
  @property() node = '';
  @property() display = '';
  /** Whether Tab stops at its button. On the canvas it does not; the inspector has the same plot. */
  @property({ type: Boolean }) tabbable = false;
  @state() isOnScreen = false;
  @state() private plot: Plot | undefined;
  @query('tb-plot') view!: PlotView;

  override connectedCallback(): void {
    super.connectedCallback();
    onScreen.observe(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    onScreen.unobserve(this);
    this.isOnScreen = false;
  }

  override willUpdate(changed: PropertyValues): void {
    if (['node', 'display', 'isOnScreen'].some((name) => changed.has(name))) this.resubscribe();
  }

  protected override subscribe(): Unsubscribe[] {
    if (!this.isOnScreen) return [];
    const request = { node: this.node, display: this.display };
    const refresh = (): void => {
      const plot = snapshots.plotOf(request);
      if (plot === this.plot) this.view?.sharpen();
      this.plot = plot;
    };
    const pace = (): number => (this.view?.zoom < THUMBNAIL_ZOOM ? THUMBNAIL_PACE : 1);
    refresh();
    return [snapshots.watch(request, pace), snapshots.subscribe(refresh)];
  }

  override render(): TemplateResult {
    const { node, display } = this;
    return html`<tb-plot .plot=${this.plot} .display=${displayOf({ node, display })} @dblclick=${this.enlarge}></tb-plot>
      <button class="icon-only" aria-label="Enlarge the plot" title="Enlarge, freeze or save"
        tabindex=${this.tabbable ? 0 : -1} ${keepFromCanvas} @click=${this.enlarge}>
        ${icon(Maximize2)}
      </button>`;
  }

  private enlarge(event: Event): void {
    // On a box, a double click would go on to retype it.
    event.stopPropagation();
    enlargePlot({ node: this.node, display: this.display });
  }
}

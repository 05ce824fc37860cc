import { css, html, LitElement, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { clamp } from '../../dsp/core/units.ts';
import type { Display, Plot } from '../../engine/nodes/plot.ts';
import { theme } from '../shell/theme.ts';
import { watches } from '../state/watch.ts';
import { drawFigure } from './draw.ts';
import { axisTitle, type Figure, figureOf } from './figure.ts';
import type { Sheet } from './marks.ts';

/** A zoomed plot lies between the screen's pixels, and would blur without twice as many of its own. */
const densityAt = (zoom: number): number => zoom * Math.max(devicePixelRatio, zoom === 1 ? 0 : 2);

/** Draws a plot to fill the element: compact when it is small, with titles and a legend when it is large. */
@customElement('tb-plot')
@watches(theme)
export class PlotView extends LitElement {
  static override styles = css`
    :host {
      display: block;
      position: relative;
      height: 100px;
      border-radius: var(--radius-s);
      overflow: hidden;
      background: var(--well);
    }
    canvas {
      position: absolute;
      width: 100%;
      height: 100%;
    }
  `;

  @property({ attribute: false }) plot: Plot | undefined;
  @property({ attribute: false }) display: Display | undefined;
  /** Where the last drawing put its axes, in the element's own pixels. */
  sheet: Sheet | undefined;
  figure: Figure = figureOf(undefined, undefined);
  /** Its size on the screen as a share of its own, when it was last drawn. */
  zoom = 1;
  private readonly canvas = document.createElement('canvas');
  private readonly resizes = new ResizeObserver(() => this.draw());
  private density = 0;

  constructor() {
    super();
    this.canvas.role = 'img';
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.resizes.observe(this);
    void document.fonts.ready.then(() => this.draw());
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.resizes.disconnect();
  }

  override render(): TemplateResult {
    return html`${this.canvas}`;
  }

  override updated(): void {
    this.figure = figureOf(this.plot, this.display, this.figure);
    const { title, x, y, caption, tag, layers } = this.figure;
    const axes = `${axisTitle(y.axis)} against ${axisTitle(x.axis)}`;
    const label = `${title || 'Plot'}${tag ? ` (${tag.toLowerCase()})` : ''}: ${layers.length === 0 && caption ? caption : axes}`;
    if (this.canvas.ariaLabel !== label) this.canvas.ariaLabel = label;
    this.draw();
  }

  /** Draws again if a zoom has changed how many pixels of the screen it covers. */
  sharpen(): void {
    if (densityAt(this.screenZoom()) !== this.density) this.draw();
  }

  private screenZoom(): number {
    return clamp(Math.round((50 * this.getBoundingClientRect().width) / this.offsetWidth) / 50 || 1, 0.2, 3);
  }

  private draw(): void {
    const { canvas, offsetWidth: width, offsetHeight: height } = this;
    const pen = canvas.getContext('2d', { alpha: false });
    if (!pen || width === 0 || height === 0) return;
    this.zoom = this.screenZoom();
    this.density = densityAt(this.zoom);
    const [across, down] = [Math.round(width * this.density), Math.round(height * this.density)];
    if (canvas.width !== across || canvas.height !== down) [canvas.width, canvas.height] = [across, down];
    pen.setTransform(across / width, 0, 0, down / height, 0, 0);
    this.sheet = drawFigure(pen, this.figure, width, height);
  }
}

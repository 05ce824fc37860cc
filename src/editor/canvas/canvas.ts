import { css, html, LitElement, nothing, type TemplateResult, unsafeCSS } from 'lit';
import { customElement, query } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import { player, workspace } from '../state/app.ts';
import { watches } from '../state/watch.ts';
import { watchClipboard } from './actions/clipboard.ts';
import './commands.ts';
import { boxAppearances, isCrowded, wireAppearances } from './appearance.ts';
import { fitPatch, page } from './focus.ts';
import { watchEdges } from './gestures/edge-pan.ts';
import { onKey } from './gestures/keys.ts';
import { watchMoving } from './gestures/moving.ts';
import { watchPointing } from './gestures/pointing.ts';
import { watchSelecting } from './gestures/selecting.ts';
import { watchWiring } from './gestures/wiring.ts';
import { DISPLAY_HEIGHT, HEADER_HEIGHT, ROW_HEIGHT } from './layout/box.ts';
import { COMMENT_LINE, COMMENT_PADDING } from './layout/comment-size.ts';
import { cheapest } from './layout/geometry.ts';
import { breadcrumb, invitation, soloBar, viewBar } from './parts/bars.ts';
import './parts/box.ts';
import { overlays } from './parts/overlays.ts';
import './parts/probe.ts';
import { sketch } from './parts/sketch.ts';
import { dropStale, followPlace, leavePlace } from './places.ts';
import boxStyles from './styles/boxes.css?inline';
import cableStyles from './styles/cables.css?inline';
import canvasStyles from './styles/canvas.css?inline';
import menuStyles from './styles/menu.css?inline';
import typingStyles from './styles/typing.css?inline';
import { Surface } from './surface.ts';
import './typing/typing-box.ts';
import { view } from './view.ts';

const DOT_PITCH = 20;
/** Below this zoom, names are set larger so that they can still be read. */
const SMALL_ZOOM = 0.7;

@customElement('tb-canvas')
@watches(workspace, view, player)
export class Canvas extends LitElement {
  static override styles = [
    css`
      :host {
        --header: ${HEADER_HEIGHT}px;
        --row: ${ROW_HEIGHT}px;
        --display: ${DISPLAY_HEIGHT}px;
        --comment-line: ${COMMENT_LINE}px;
        --comment-padding: ${COMMENT_PADDING}px;
      }
    `,
    ...[canvasStyles, boxStyles, cableStyles, typingStyles, menuStyles].map(unsafeCSS),
  ];

  @query('.ground') private ground!: HTMLElement;
  private surface: Surface | undefined;
  private readonly resizes = new ResizeObserver(() => this.onResize());
  private leaving = new AbortController();

  override connectedCallback(): void {
    super.connectedCallback();
    this.resizes.observe(this);
    this.leaving = new AbortController();
    const { signal } = this.leaving;
    watchClipboard(signal);
    // At once, so that whoever opens a patch can go on to reveal a part of it.
    signal.addEventListener('abort', workspace.subscribe(followPlace));
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.resizes.disconnect();
    this.leaving.abort();
    leavePlace();
    page.canvas = undefined;
    this.surface = undefined;
  }

  private buildSurface(): Surface {
    const surface = new Surface(this.ground, this.leaving.signal);
    for (const watchGesture of [watchSelecting, watchMoving, watchWiring, watchPointing, watchEdges])
      watchGesture(surface);
    surface.area.addPipe((signal) => {
      if (signal.type === 'translated' || signal.type === 'zoomed') this.requestUpdate();
      return signal;
    });
    return surface;
  }

  private onResize(): void {
    this.surface ??= this.buildSurface();
    const { camera } = this.surface;
    camera.measure();
    const isShown = this.clientWidth > 0 && this.clientHeight > 0;
    page.canvas = isShown ? { ...page.canvas, element: this, camera } : undefined;
    followPlace();
    if (camera.isFitted) fitPatch();
    this.requestUpdate();
  }

  protected override willUpdate(): void {
    dropStale();
  }

  protected override updated(): void {
    if (!this.surface || !page.canvas) return;
    const { camera } = this.surface;
    this.surface.show(boxAppearances(camera, this.currentBox()), wireAppearances(camera));
  }

  /** The box that the Tab key stops at: the one selected last, or else the first in the flow. */
  private currentBox(): string | undefined {
    return [...workspace.selection].at(-1) ?? cheapest(view.scene.boxes.values(), ({ x, y }) => x + y)?.id;
  }

  override render(): TemplateResult {
    const camera = this.surface?.camera;
    const { x, y, k } = camera?.pose ?? { x: 0, y: 0, k: 1 };
    const pitch = DOT_PITCH * k * 2 ** Math.max(0, Math.ceil(Math.log2(0.7 / k)));
    return html`<div class="dots" style="background-size: ${pitch}px ${pitch}px; background-position: ${x}px ${y}px"></div>
      ${camera && isCrowded(camera) ? sketch(camera.pose) : nothing}
      <div
        class="ground ${k < SMALL_ZOOM ? 'small' : ''}"
        role="application"
        aria-label="Patch canvas"
        aria-description="Arrow keys go from node to node, and Tab to a node's ports. N adds a node, and W wires one."
        tabindex="0"
        @keydown=${onKey}
      ></div>
      ${view.shift ? html`<div class="shield"></div>` : nothing}
      ${invitation()}${breadcrumb()}${soloBar()}${guard([k], () => viewBar(k))}${camera ? overlays(camera) : nothing}
      <p class="spoken" role="status">${view.announcement}</p>`;
  }
}

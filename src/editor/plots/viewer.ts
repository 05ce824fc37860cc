import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, query, state } from 'lit/decorators.js';
import { Image, Play, Sheet, Snowflake, Square } from 'lucide';
import { library } from '../../../nodes/index.ts';
import type { ViewRequest } from '../../browser/audio/protocol.ts';
import { download } from '../../browser/storage/download.ts';
import { clamp } from '../../dsp/core/units.ts';
import { shapeOf } from '../../engine/compile/wiring.ts';
import type { Plot } from '../../engine/nodes/plot.ts';
import { icon } from '../icon.ts';
import { runCommand } from '../shell/dispatch.ts';
import { player, workspace } from '../state/app.ts';
import { userActions } from '../state/user-actions.ts';
import { watches } from '../state/watch.ts';
import { type Dialog, showDialog } from '../widgets/dialog.ts';
import { ARROWS } from '../widgets/gestures.ts';
import { cssText } from '../widgets/styles.ts';
import { figureToCsv } from './csv.ts';
import { displayOf, headingOf } from './displays.ts';
import { drawFigure } from './draw.ts';
import { figureOf } from './figure.ts';
import './plot.ts';
import { Component, type Unsubscribe } from '../widgets/component.ts';
import type { PlotView } from './plot.ts';
import { readAt, readMeter } from './reading.ts';
import { snapshots } from './snapshots.ts';

const PICTURE = { width: 960, height: 540, density: 2 };

/** A plot at full size, to freeze, read and save. */
@customElement('tb-plot-viewer')
@watches(snapshots)
export class PlotViewer extends Component {
  static override styles = css`
    .plot {
      position: relative;
      border-radius: var(--radius-s);
      cursor: crosshair;
      touch-action: none;
    }
    tb-plot {
      height: min(100dvh - 200px, 80vw, 720px);
    }
    .rule,
    .spot {
      position: absolute;
      pointer-events: none;
    }
    .rule {
      width: 1px;
      background: var(--line-strong);
    }
    .spot {
      width: 12px;
      height: 12px;
      translate: -50% -50%;
      border: 2px solid var(--text);
      border-radius: 50%;
    }
    footer {
      flex-wrap: wrap;
      margin-top: 12px;
    }
    output {
      flex: 1 1 260px;
      font-size: var(--text-l);
      font-variant-numeric: tabular-nums;
    }
  `;

  @state() private frozen: Plot | undefined;
  @state() private cursor: readonly [number, number] | undefined;
  @query('tb-plot') private view!: PlotView;

  constructor(private request: ViewRequest) {
    super();
  }

  protected override subscribe(): Unsubscribe[] {
    return [snapshots.watch(this.request, () => 0)];
  }

  override render(): TemplateResult {
    const sheet = this.view?.sheet;
    const plot = this.frozen ?? snapshots.plotOf(this.request);
    const reading =
      sheet && this.cursor && plot?.layers.length
        ? readAt({ ...sheet, layers: plot.layers }, ...this.cursor)
        : undefined;
    const display = displayOf(this.request);
    const text = display?.kind === 'meter' ? readMeter(figureOf(plot, display)) : reading?.text;
    const isEmpty = !plot?.layers.length;
    const hint = isEmpty ? 'There is nothing to show yet.' : 'Point at the plot to read it.';
    return html`<div class="plot" tabindex="0" role="application" aria-label="Plot. The arrow keys move the cursor."
        @pointermove=${this.follow} @pointerdown=${this.follow} @keydown=${this.step}>
        <tb-plot .plot=${plot} .display=${display}></tb-plot>
        ${
          sheet && reading
            ? html`<div class="rule" .style=${cssText({ left: `${reading.x}px`, top: `${sheet.y.end}px`, height: `${sheet.y.start - sheet.y.end}px` })}></div>
              <div class="spot" .style=${cssText({ left: `${reading.x}px`, top: `${reading.y}px` })}></div>`
            : nothing
        }
      </div>
      <footer class="row">
        <output aria-live=${this.frozen ? 'polite' : 'off'}>
          ${text || html`<span class="soft">${hint}</span>`}
        </output>
        ${this.chooser()}
        <button @click=${() => runCommand('sound.play')}>${player.isPlaying ? html`${icon(Square)} Stop` : html`${icon(Play)} Play`}</button>
        <button aria-pressed=${Boolean(this.frozen)} @click=${this.freeze}>${icon(Snowflake)} Freeze</button>
        <button ?disabled=${isEmpty} @click=${this.savePicture}>${icon(Image)} Save PNG</button>
        <button ?disabled=${isEmpty} @click=${this.saveTable}>${icon(Sheet)} Save CSV</button>
      </footer>`;
  }

  /** The node's other displays, if it has any. Choosing one here leaves its box as it is. */
  private chooser(): unknown {
    const { node, display } = this.request;
    const found = workspace.nodeAt(node);
    const displays = Object.entries((found && shapeOf(found, library)?.displays) ?? {});
    if (!found || displays.length < 2) return nothing;
    const choose = ({ target }: Event): void => {
      this.request = { node, display: (target as HTMLSelectElement).value };
      this.resubscribe();
      this.frozen = undefined;
      (this.parentElement as Dialog).heading = headingOf(found, this.request.display);
      this.requestUpdate();
    };
    return html`<select aria-label="Display" @change=${choose}>
      ${displays.map(([name, { title }]) => html`<option value=${name} ?selected=${name === display}>${title}</option>`)}
    </select>`;
  }

  private moveCursor(across: number, down: number): void {
    const { sheet } = this.view;
    if (sheet)
      this.cursor = [clamp(across, sheet.x.start, sheet.x.end), clamp(down, sheet.y.end, sheet.y.start)];
  }

  private follow({ clientX, clientY }: PointerEvent): void {
    const { left, top } = this.view.getBoundingClientRect();
    this.moveCursor(clientX - left, clientY - top);
  }

  private step(event: KeyboardEvent): void {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    const [across, down] = this.cursor ?? [this.view.offsetWidth / 2, this.view.offsetHeight / 2];
    const stride = event.shiftKey ? 40 : 4;
    this.moveCursor(across + stride * arrow[0], down - stride * arrow[1]);
  }

  private freeze(): void {
    this.frozen = this.frozen ? undefined : structuredClone(this.view.plot);
    if (this.frozen) userActions.emit({ kind: 'freeze', node: this.request.node });
  }

  private get fileName(): string {
    return `${this.request.node.replaceAll('/', '-')}-${this.request.display}`;
  }

  private savePicture(): void {
    const { width, height, density } = PICTURE;
    const canvas = Object.assign(document.createElement('canvas'), {
      width: width * density,
      height: height * density,
    });
    const pen = canvas.getContext('2d') as CanvasRenderingContext2D;
    pen.scale(density, density);
    drawFigure(pen, this.view.figure, width, height);
    canvas.toBlob((picture) => picture && download(`${this.fileName}.png`, picture));
  }

  private saveTable(): void {
    download(`${this.fileName}.csv`, new Blob([figureToCsv(this.view.figure)], { type: 'text/csv' }));
  }
}

export function enlargePlot(request: ViewRequest): void {
  const node = workspace.nodeAt(request.node);
  if (node) showDialog(headingOf(node, request.display), html`${new PlotViewer(request)}`, 'full');
}

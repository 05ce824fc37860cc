import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { LayoutGrid, TextCursorInput, X } from 'lucide';
import './history.ts';
import '../canvas/canvas.ts';
import { focusSelection } from '../canvas/focus.ts';
import '../help/help-bar.ts';
import { icon } from '../icon.ts';
import { addCommands } from '../state/commands.ts';
import '../inspector/inspector.ts';
import { allowNodeDrop, dropNode } from '../palette/dragging.ts';
import '../autosave/status.ts';
import { performMode } from '../perform/mode.ts';
import '../perform/perform.ts';
import { watches } from '../state/watch.ts';
import { cssText } from '../widgets/styles.ts';
import { runCommand } from './dispatch.ts';
import './notice-list.ts';
import { type Panel, panels } from './panels.ts';
import { startShell } from './start.ts';
import './status-bar.ts';
import './toolbar.ts';
import { Component } from '../widgets/component.ts';

const PANEL_WIDTH = 264;

startShell();

function backToCanvas(event: KeyboardEvent): void {
  if (event.key !== 'Escape') return;
  // Or the same press would go on to leave the subpatch.
  event.preventDefault();
  focusSelection();
}

/** The frame: the toolbar above, the status bar below, and the canvas between its panels. */
@customElement('tb-app')
@watches(performMode, panels)
export class App extends Component {
  static override styles = css`
    :host {
      display: grid;
      grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr);
      height: 100dvh;
    }
    header {
      z-index: 2;
    }
    .middle {
      display: flex;
      isolation: isolate;
    }
    main {
      position: relative;
      isolation: isolate;
    }
    tb-canvas {
      height: 100%;
    }
    nav,
    aside {
      flex: none;
      border-right: 1px solid var(--line);
      background: var(--panel);
    }
    nav.stack {
      gap: 4px;
      padding: 8px 4px;
    }
    nav button {
      flex-direction: column;
      gap: 3px;
      width: 50px;
      padding: 7px 0 5px;
      color: var(--text-soft);
      font-size: var(--text-xs);
    }
    nav .icon {
      font-size: var(--text-l);
    }
    .panel {
      display: grid;
      grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
      max-width: calc(100vw - 60px);
    }
    .heading {
      padding: 10px 8px 6px 16px;
    }
    .content {
      overflow: auto;
    }
    .inspector {
      width: clamp(268px, 21vw, 320px);
      border-right: 0;
      border-left: 1px solid var(--line);
      overflow: hidden auto;
      outline-offset: -2px;
    }
  `;

  private focused: Panel | undefined;

  constructor() {
    super();
    addCommands('View', {
      id: 'view.inspect',
      title: 'Go to the inspector',
      icon: TextCursorInput,
      keys: ['Shift+I'],
      enabled: () => !performMode.isOn,
      run: () => this.focusInspector(),
    });
  }

  private async focusInspector(): Promise<void> {
    if (!panels.showsInspector) panels.toggleInspector();
    await this.focusPart('.inspector');
  }

  override render(): TemplateResult {
    return html`<header><tb-toolbar></tb-toolbar><tb-help-bar></tb-help-bar></header>
      <div class="middle">${performMode.isOn ? html`<main class="grow"><tb-perform></tb-perform></main>` : this.patchView()}</div>
      <footer><tb-status-bar><tb-save-status></tb-save-status></tb-status-bar><tb-notices></tb-notices></footer>`;
  }

  override updated(): void {
    if (panels.open !== this.focused) this.renderRoot.querySelector<HTMLElement>('.content > *')?.focus();
    this.focused = panels.open;
  }

  private patchView(): TemplateResult {
    const { all, open, showsInspector } = panels;
    const tab = (panel: Panel): TemplateResult =>
      html`<button class="quiet" aria-pressed=${panel === open} @click=${() => panels.toggle(panel.id)}>${icon(panel.icon)}${panel.title}</button>`;
    return html`<nav class="stack" aria-label="Panels">
        <button class="quiet" aria-haspopup="dialog" @click=${() => runCommand('help.gallery')}>${icon(LayoutGrid)}Gallery</button>
        ${all.map(tab)}
      </nav>
      ${open ? this.panel(open) : nothing}
      <main class="grow" @dragover=${allowNodeDrop} @drop=${dropNode}><tb-canvas></tb-canvas></main>
      ${showsInspector ? html`<aside class="inspector" aria-label="Inspector" tabindex="-1" @keydown=${backToCanvas}><tb-inspector></tb-inspector></aside>` : nothing}`;
  }

  private panel({ title, width = PANEL_WIDTH, render }: Panel): TemplateResult {
    const close = (): void => {
      this.renderRoot.querySelector<HTMLElement>('nav [aria-pressed=true]')?.focus();
      panels.show();
    };
    return html`<aside class="panel" aria-label=${title} .style=${cssText({ width: `${width}px` })}>
      <div class="heading row">
        <h2 class="grow">${title}</h2>
        <button class="quiet icon-only" aria-label="Close the panel" @click=${close}>${icon(X)}</button>
      </div>
      <div class="content">${render()}</div>
    </aside>`;
  }
}

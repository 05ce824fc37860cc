import { css, html, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import { ChevronLeft } from 'lucide';
import { icon } from '../icon.ts';
import { commandsIn, isEnabled, runCommand } from '../shell/dispatch.ts';
import { workspace } from '../state/app.ts';
import { watches } from '../state/watch.ts';
import './node-inspector.ts';
import './patch-inspector.ts';
import type { Command } from '../state/commands.ts';
import { Component } from '../widgets/component.ts';
import { inspectorStyles } from './styles.ts';

/** Shows the selected node, or with nothing selected the patch. */
@customElement('tb-inspector')
@watches(workspace)
export class Inspector extends Component {
  static override styles = [
    inspectorStyles,
    css`
      .back {
        max-width: calc(100% - 16px);
        margin: 8px 8px -10px;
        padding: 0 8px 0 4px;
        gap: 2px;
        color: var(--text-soft);
        font-size: var(--text-s);
        position: relative;
        --control-height: 24px;
      }
      .part button {
        justify-content: flex-start;
      }
    `,
  ];

  override render(): unknown {
    const { selection, selectedNode: node, visible, opened, path } = workspace;
    const back = html`<button class="quiet back" @click=${() => workspace.select([])}>
      ${icon(ChevronLeft)}<span class="clip">${visible.title ?? 'Patch'}</span>
    </button>`;
    if (selection.size > 1) return html`${back}${this.several(selection.size)}`;
    // Keyed, so that text half typed for one node never lands on the next.
    return keyed(
      [opened, ...path, node?.id].join('/'),
      node
        ? html`${back}<tb-node-inspector .node=${node}></tb-node-inspector>`
        : html`<tb-patch-inspector></tb-patch-inspector>`,
    );
  }

  private several(count: number): TemplateResult {
    const button = (command: Command): TemplateResult =>
      html`<button @click=${() => runCommand(command.id)}>${command.icon && icon(command.icon)} ${command.title}</button>`;
    return html`<div class="part">
      <h2>${count} nodes</h2>
      ${commandsIn('Arrange').filter(isEnabled).map(button)}
    </div>`;
  }
}

import { css, html, LitElement, nothing, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { library } from '../../../nodes/index.ts';
import { nodeOf } from '../../patch/address.ts';
import type { PatchNode } from '../../patch/patch.ts';
import '../files/node-export.ts';
import { player } from '../state/app.ts';
import { watches } from '../state/watch.ts';
import '../widgets/node-status.ts';

export const hasJob = ({ type }: Pick<PatchNode, 'type'>): boolean => Boolean(library.get(type)?.job);

/** Under a job's plot in the perform view: its progress and warnings, and the way to keep what it made. */
@customElement('tb-work')
@watches(player)
export class WorkView extends LitElement {
  static override styles = css`
    :host {
      display: grid;
      font-size: var(--text-m);
      --control-height: 32px;
    }
  `;

  @property({ attribute: false }) node!: PatchNode;
  @property() engineId = '';

  override render(): TemplateResult {
    const { node, engineId } = this;
    const { nodes, cables } = player.graph;
    const fed = cables.filter(({ from }) => nodeOf(from) === engineId).map(({ to }) => nodeOf(to));
    // What goes on into another job is not the patch's product.
    const isProduct = engineId === node.id && !nodes.some((other) => fed.includes(other.id) && hasJob(other));
    return html`<tb-node-status .node=${engineId}></tb-node-status>
      ${isProduct ? html`<tb-node-export .node=${node}></tb-node-export>` : nothing}`;
  }
}

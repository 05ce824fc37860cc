import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, query, state } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import { Play, Plus } from 'lucide';
import { families, library } from '../../../nodes/index.ts';
import type { NodeDefinition } from '../../engine/nodes/node.ts';
import { contentsOf, describeDisplays, type ReferenceTable, tablesOf } from '../../engine/nodes/reference.ts';
import { placeNode } from '../canvas/index.ts';
import { icon } from '../icon.ts';
import { marked, prose } from '../inspector/fields.ts';
import { searchNodes } from '../palette/search.ts';
import { performMode } from '../perform/mode.ts';
import { browserStyles, closeAnd, searchField } from '../widgets/browsing.ts';
import { Component } from '../widgets/component.ts';
import { showDialog } from '../widgets/dialog.ts';
import { ARROWS } from '../widgets/gestures.ts';
import { openHelp } from './help.ts';

/** The pages of `docs/nodes`, one node at a time. */
@customElement('tb-reference')
export class Reference extends Component {
  static override styles = [
    browserStyles,
    css`
      article {
        gap: 14px;
        padding-bottom: 8px;
      }
      h2 {
        font-size: var(--text-xl);
      }
      p {
        max-width: 52em;
        line-height: 1.5;
      }
      .summary {
        font-size: var(--text-l);
      }
      nav h3 {
        padding: 12px 8px 4px;
      }
      table {
        width: 100%;
        margin-top: 6px;
        border-collapse: collapse;
        table-layout: fixed;
      }
      th,
      td {
        padding: 7px 14px 7px 0;
        border-bottom: 1px solid var(--line);
        text-align: left;
        vertical-align: top;
        overflow-wrap: anywhere;
      }
      thead th {
        color: var(--text-soft);
        font-size: var(--text-s);
        font-weight: 500;
      }
      tbody th {
        font-weight: 600;
      }
      .name,
      .default {
        width: 18%;
      }
      .takes {
        width: 27%;
      }
      td:not(:last-child) {
        color: var(--text-soft);
      }
    `,
  ];

  @state() private text = '';
  @state() private chosen: NodeDefinition;
  @query('[aria-current=true]') private current!: HTMLElement | null;

  constructor(type = '') {
    super();
    this.chosen = library.get(type) ?? families[0].nodes[0];
  }

  override async focus(): Promise<void> {
    await this.focusPart('input');
    this.current?.scrollIntoView({ block: 'center' });
  }

  private get groups(): { title: string; nodes: readonly NodeDefinition[] }[] {
    if (!this.text) return [...families];
    const nodes = searchNodes(this.text);
    return [{ title: nodes.length > 0 ? 'Found' : 'No node matches', nodes }];
  }

  override render(): TemplateResult {
    const search = (text: string): void => {
      this.text = text;
      if (text) this.chosen = searchNodes(text)[0] ?? this.chosen;
    };
    const item = (node: NodeDefinition): TemplateResult =>
      html`<button class="quiet" aria-current=${node === this.chosen} tabindex=${node === this.chosen ? 0 : -1}
        @click=${() => Object.assign(this, { chosen: node })}>${node.name}</button>`;
    return html`<div class="side" @keydown=${this.step}>
        ${searchField('Search the reference', search)}
        <nav aria-label="Nodes">${this.groups.map(({ title, nodes }) => html`<h3>${title}</h3>${nodes.map(item)}`)}</nav>
      </div>
      ${keyed(this.chosen, this.page(this.chosen))}`;
  }

  private page(node: NodeDefinition): TemplateResult {
    const add = async (): Promise<void> => {
      performMode.set(false);
      await new Promise(requestAnimationFrame);
      placeNode(node.name);
    };
    return html`<article class="main stack" tabindex="0" aria-label=${node.name}>
      <div class="row">
        <h2 class="grow">${node.name}</h2>
        <button @click=${() => closeAnd(this, add)}>${icon(Plus)}Add to the patch</button>
        <button class="primary" @click=${() => closeAnd(this, () => openHelp(node.name))}>${icon(Play)}Open its help patch</button>
      </div>
      <p class="summary">${marked(node.summary)}</p>
      ${node.details ? prose(node.details) : nothing}
      ${tablesOf(node).map(table)}
      <p class="soft">${marked(describeDisplays(node))}</p>
    </article>`;
  }

  private async step(event: KeyboardEvent): Promise<void> {
    const up = ARROWS[event.key]?.[1];
    if (!up) return;
    event.preventDefault();
    const nodes = this.groups.flatMap((group) => group.nodes);
    this.chosen = nodes[nodes.indexOf(this.chosen) - up] ?? this.chosen;
    const isInList = event.target instanceof HTMLButtonElement;
    await this.updateComplete;
    if (isInList) this.current?.focus();
    this.current?.scrollIntoView({ block: 'nearest' });
  }
}

function table({ columns, rows }: ReferenceTable): TemplateResult {
  const widths = columns.length > 3 ? ['name', 'takes', 'default'] : ['name', 'takes'];
  return html`<table>
    <thead><tr>${columns.map((column, i) => html`<th scope="col" class=${widths[i] ?? ''}>${column}</th>`)}</tr></thead>
    <tbody>${rows.map(
      ([name, ...cells]) =>
        html`<tr><th scope="row">${name}</th>${cells.map((cell, i) => html`<td title=${(i === 0 && contentsOf(cell)) || nothing}>${marked(cell)}</td>`)}</tr>`,
    )}</tbody>
  </table>`;
}

export function showReference(type?: string): void {
  const reference = Object.assign(new Reference(type), { autofocus: true });
  showDialog('Node reference', html`${reference}`, 'full');
}

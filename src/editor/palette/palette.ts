import { css, html, type TemplateResult } from 'lit';
import { customElement, query, state } from 'lit/decorators.js';
import { ChevronRight } from 'lucide';
import { families } from '../../../nodes/index.ts';
import type { Family, NodeDefinition } from '../../engine/nodes/node.ts';
import { placeNode } from '../canvas/index.ts';
import { strangerIn } from '../canvas/typing/strangers.ts';
import { helpButton } from '../help/help-button.ts';
import { icon } from '../icon.ts';
import { searchField, searchStyles } from '../widgets/browsing.ts';
import { Component } from '../widgets/component.ts';
import { ARROWS } from '../widgets/gestures.ts';
import { toolStyles } from '../widgets/styles.ts';
import { startNodeDrag } from './dragging.ts';
import { searchNodes } from './search.ts';

/** Every node, by family. A click adds one, and a drag puts it in a place or into a cable. */
@customElement('tb-palette')
export class Palette extends Component {
  static override styles = [
    toolStyles,
    searchStyles,
    css`
      :host {
        display: grid;
        grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
        height: 100%;
      }
      .search {
        margin: 4px 12px 8px;
      }
      summary {
        min-height: 32px;
        padding: 0 8px 0 5px;
        border-radius: var(--radius-s);
        font-weight: 550;
        cursor: pointer;
        outline-offset: -2px;
      }
      summary:hover {
        background: var(--hover);
      }
      summary .icon {
        color: var(--text-soft);
        transition: rotate 0.12s;
      }
      [open] summary .icon {
        rotate: 90deg;
      }
      li {
        position: relative;
      }
      .tool {
        position: absolute;
        top: 3px;
        right: 3px;
      }
      @media (hover: hover) {
        li:not(:hover, :focus-within) .tool {
          opacity: 0;
        }
      }
      .entry {
        display: block;
        width: 100%;
        padding: 5px 8px 6px;
        text-align: left;
        white-space: normal;
        cursor: grab;
        outline-offset: -2px;
      }
      details ul {
        margin: 0 0 6px 12px;
        padding-left: 6px;
        border-left: 1px solid var(--line);
      }
      button .hint {
        display: block;
        font-weight: 400;
        line-height: 1.3;
      }
      p {
        padding: 8px;
      }
    `,
  ];

  @state() private text = '';
  @query('input') private field!: HTMLInputElement;

  override focus(): void {
    void this.focusPart('input');
  }

  override render(): TemplateResult {
    const found = this.text ? searchNodes(this.text) : undefined;
    const advice = strangerIn(this.text)?.advice;
    return html`<div @keydown=${this.key}>${searchField('Search the nodes', (text) => Object.assign(this, { text }))}</div>
      <div class="list" @keydown=${this.key}>
        <div ?hidden=${Boolean(found)}>${families.filter(({ nodes }) => nodes.length > 0).map((family, i) => this.family(family, i === 0))}</div>
        ${advice && html`<p class="hint" role="status">${advice}</p>`}
        ${found && this.list(found)}
        <p class="hint" role="status" ?hidden=${Boolean(advice)}>${found?.length === 0 ? `No node matches "${this.text}".` : 'Click a node to add it, or drag it onto the canvas or a cable.'}</p>
      </div>`;
  }

  private family({ title, nodes }: Family, isOpen: boolean): TemplateResult {
    return html`<details ?open=${isOpen}>
      <summary class="row">${icon(ChevronRight)}<span class="grow">${title}</span><span class="hint">${nodes.length}</span></summary>
      ${this.list(nodes)}
    </details>`;
  }

  private list(nodes: readonly NodeDefinition[]): TemplateResult {
    const entry = ({ name, summary }: NodeDefinition): TemplateResult =>
      html`<li draggable="true" @dragstart=${(event: DragEvent) => startNodeDrag(event, name)}>
        <button class="quiet entry" @click=${() => placeNode(name)}>
          ${name}<span class="hint">${summary.replaceAll('`', '')}</span>
        </button>
        ${helpButton(name, 'tool')}
      </li>`;
    return html`<ul>${nodes.map(entry)}</ul>`;
  }

  private key(event: KeyboardEvent): void {
    const stops = [
      ...this.renderRoot.querySelectorAll<HTMLElement>('input, summary, [open] .entry, .list > ul .entry'),
    ].filter((stop) => stop.offsetParent);
    const step = -(ARROWS[event.key]?.[1] ?? 0);
    const at = stops.findIndex((stop) => stop === event.target || stop.nextElementSibling === event.target);
    if (step) stops[at + step]?.focus();
    else if (event.key === 'Enter' && event.target === this.field && this.text) stops[1]?.click();
    else return;
    event.preventDefault();
  }
}

import { css, html, LitElement, nothing } from 'lit';
import { customElement } from 'lit/decorators.js';
import { FileDown } from 'lucide';
import { icon } from '../icon.ts';
import { watches } from '../state/watch.ts';
import { hover } from './drops.ts';

/** A frame around the page while something is dragged over it. The boxes stay in plain view, to be aimed at. */
@customElement('tb-drop-hint')
@watches(hover)
export class DropHint extends LitElement {
  static override styles = css`
    div {
      position: fixed;
      inset: 4px;
      z-index: 30;
      border: 2px dashed var(--accent);
      border-radius: var(--radius);
      text-align: center;
      pointer-events: none;
    }
    p {
      display: inline-flex;
      align-items: center;
      gap: 8px;
      margin: 62px 0 0;
      padding: 8px 16px;
      border-radius: 18px;
      background: var(--accent);
      color: var(--on-accent);
      font-weight: 600;
      box-shadow: var(--shadow);
    }
  `;

  override render(): unknown {
    return hover.hint ? html`<div><p>${icon(FileDown)}${hover.hint}</p></div>` : nothing;
  }
}

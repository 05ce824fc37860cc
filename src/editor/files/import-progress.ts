import { css, html, nothing } from 'lit';
import { customElement } from 'lit/decorators.js';
import { watches } from '../state/watch.ts';
import { Component } from '../widgets/component.ts';
import { imports } from './imports.ts';

/** Shows how far the reading of dropped or chosen files has got. */
@customElement('tb-import-progress')
@watches(imports)
export class ImportProgressView extends Component {
  static override styles = css`
    .pill {
      position: fixed;
      inset: 62px 0 auto;
      z-index: 29;
      gap: 12px;
      width: min(420px, 100vw - 24px);
      margin: auto;
      padding: 8px 8px 8px 16px;
      border: 1px solid var(--line-strong);
      border-radius: var(--radius);
      background: var(--box);
      color: var(--text);
      box-shadow: var(--shadow);
    }
    .soft {
      font-variant-numeric: tabular-nums;
    }
    .stack {
      gap: 5px;
    }
  `;

  override render(): unknown {
    if (!imports.progress) return nothing;
    const { name, done, total } = imports.progress;
    return html`<div class="pill row">
      <div class="grow stack">
        <p class="row">
          <span class="grow clip">${name === undefined ? 'Looking for files…' : `Reading ${name}`}</span>
          ${total > 1 ? html`<span class="soft">${done + 1} of ${total}</span>` : nothing}
        </p>
        <progress aria-label="Reading files" max=${total || 1} value=${total > 1 ? done : nothing}></progress>
      </div>
      <button aria-label="Cancel reading" @click=${() => imports.cancel()}>Cancel</button>
    </div>`;
  }
}

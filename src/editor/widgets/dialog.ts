import { css, html, render, type TemplateResult } from 'lit';
import { customElement, property, query } from 'lit/decorators.js';
import { X } from 'lucide';
import { icon } from '../icon.ts';
import { Component } from './component.ts';

type Size = 'narrow' | 'wide' | 'full';

/**
 * A modal dialog, shown while it is `open`. Escape, its cross and a press outside close it, and it then fires
 * `close`. Buttons go in the slot `actions`.
 */
@customElement('tb-dialog')
export class Dialog extends Component {
  static override styles = css`
    dialog {
      width: min(var(--width, 460px), 100vw - 24px);
      max-width: none;
      max-height: calc(100dvh - 32px);
      padding: 0;
      border: 1px solid var(--line);
      border-radius: 14px;
      background: var(--panel);
      color: var(--text);
      box-shadow: var(--shadow);
    }
    dialog[open] {
      display: flex;
      flex-direction: column;
    }
    dialog::backdrop {
      background: var(--veil);
    }
    .wide {
      --width: 780px;
    }
    .full {
      --width: 1280px;
    }
    .head {
      padding: 14px 14px 8px 20px;
    }
    .body {
      padding: 4px 20px 20px;
      overflow: auto;
      outline: none;
    }
    slot[name='actions'] {
      justify-content: flex-end;
      padding: 0 20px;
    }
    ::slotted([slot='actions']) {
      margin-bottom: 18px !important;
    }
  `;

  @property() heading = '';
  @property() size: Size = 'narrow';
  @property({ type: Boolean }) open = false;
  @query('dialog') private dialog!: HTMLDialogElement;
  private isTouched = false;

  override render(): TemplateResult {
    return html`<dialog class=${this.size} aria-labelledby="heading" @close=${this.closed} @mousedown=${this.pressed}>
      <div class="head row">
        <h2 id="heading" class="grow clip">${this.heading}</h2>
        <button class="quiet icon-only" aria-label="Close" @click=${() => this.dialog.close()}>${icon(X)}</button>
      </div>
      <div class="body" tabindex="0"><slot></slot></div>
      <slot name="actions" class="row"></slot>
    </dialog>`;
  }

  override updated(): void {
    if (this.open === this.dialog.open) return;
    if (this.open) this.show();
    else this.dialog.close();
  }

  private show(): void {
    this.isTouched = false;
    this.dialog.showModal();
    const first =
      this.querySelector<HTMLElement>('[autofocus]') ?? this.renderRoot.querySelector<HTMLElement>('.body');
    first?.focus();
  }

  private pressed(event: MouseEvent): void {
    // The second half of a double click on what opened it must neither close it nor take the focus.
    if (event.detail > 1 && !this.isTouched) event.preventDefault();
    else if (event.target === this.dialog) this.dialog.close();
    this.isTouched = true;
  }

  private closed(): void {
    this.open = false;
    this.dispatchEvent(new Event('close'));
  }
}

/** Shows an element in a dialog of its own, which leaves the page when it closes. */
export function showDialog(heading: string, content: TemplateResult, size: Size = 'narrow'): Dialog {
  const dialog = Object.assign(new Dialog(), { heading, size, open: true });
  render(content, dialog);
  dialog.addEventListener('close', () => dialog.remove());
  return document.body.appendChild(dialog);
}

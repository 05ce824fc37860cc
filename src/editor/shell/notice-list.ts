import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { repeat } from 'lit/directives/repeat.js';
import { CircleAlert, Info, TriangleAlert, X } from 'lucide';
import { icon } from '../icon.ts';
import { notices } from '../state/app.ts';
import type { Notice } from '../state/notices.ts';
import { watches } from '../state/watch.ts';
import { Component } from '../widgets/component.ts';

const SHAPES = { info: Info, warning: TriangleAlert, error: CircleAlert };
/** An error, and a notice with something to do, stay until they are dismissed. */
const LIFE_MS = { info: 6000, warning: 14_000 };
const MOST_SHOWN = 4;

@customElement('tb-notices')
@watches(notices)
export class NoticeList extends Component {
  static override styles = css`
    :host {
      inset: auto 0 88px;
      width: min(clamp(480px, 39vw, 560px), 100vw - 24px);
      padding: 0;
      border: 0;
      overflow: visible;
      background: none;
      color: var(--text);
      pointer-events: none;
    }
    .stack {
      align-items: center;
      gap: 8px;
    }
    .notice {
      gap: 10px;
      max-width: 100%;
      padding: 7px 7px 7px 14px;
      border: 1px solid color-mix(in srgb, var(--tone) 55%, var(--line));
      border-radius: var(--radius);
      background: var(--box);
      box-shadow: var(--shadow);
      pointer-events: auto;
    }
    .notice > .icon {
      color: var(--tone);
    }
    p {
      max-height: 30vh;
      padding: 3px 0;
      overflow: hidden auto;
      white-space: pre-line;
      overflow-wrap: anywhere;
    }
    [data-tone='info'] {
      --tone: var(--focus);
    }
    [data-tone='warning'] {
      --tone: var(--warning);
    }
    [data-tone='error'] {
      --tone: var(--danger);
    }
  `;

  private readonly timed = new WeakSet<Notice>();

  override render(): TemplateResult {
    const shown = notices.shown.slice(-MOST_SHOWN);
    return html`<div class="stack" aria-live="polite">${repeat(
      shown,
      ({ text }) => text,
      (notice) => this.notice(notice),
    )}</div>`;
  }

  override updated(): void {
    for (const notice of notices.shown) if (!this.timed.has(notice)) this.expire(notice);
    // Shown afresh, it rises above any dialog that has opened since.
    this.popover = 'manual';
    this.togglePopover?.(false);
    this.togglePopover?.(true);
  }

  private expire(notice: Notice): void {
    if (notice.tone === 'error' || notice.action) return;
    this.timed.add(notice);
    setTimeout(() => {
      if (this.matches(':hover, :focus-within')) return this.expire(notice);
      this.timed.delete(notice);
      notices.dismiss(notice);
    }, LIFE_MS[notice.tone]);
  }

  private notice(notice: Notice): TemplateResult {
    const { tone, text, action } = notice;
    const act = (): void => {
      notices.dismiss(notice);
      void notices.attempt(() => action?.run());
    };
    return html`<div class="notice row" data-tone=${tone} role=${tone === 'error' ? 'alert' : 'status'}>
      ${icon(SHAPES[tone])}
      <p class="grow">${text}</p>
      ${action ? html`<button @click=${act}>${action.title}</button>` : nothing}
      <button class="quiet icon-only" aria-label="Dismiss" @click=${() => notices.dismiss(notice)}>${icon(X)}</button>
    </div>`;
  }
}

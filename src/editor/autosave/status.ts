import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { Check, Disc, TriangleAlert } from 'lucide';
import { saveOpenPatch } from '../files/saving.ts';
import { icon } from '../icon.ts';
import { recording } from '../recording/recording.ts';
import { assets, notices, workspace } from '../state/app.ts';
import { watches } from '../state/watch.ts';
import { Component } from '../widgets/component.ts';
import { autosave, patches } from './autosave.ts';

const clock = (seconds: number): string =>
  `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, '0')}`;

/** For the status bar: which patch is open, whether it is safe, and any recording. */
@customElement('tb-save-status')
@watches(autosave, patches, assets, recording, workspace)
export class SaveStatus extends Component {
  static override styles = css`
    :host {
      display: flex;
      align-items: center;
      gap: 12px;
      font-variant-numeric: normal;
    }
    .row {
      gap: 4px;
    }
    button {
      padding: 0 6px;
      font-variant-numeric: tabular-nums;
      outline-offset: -2px;
    }
    .title {
      color: var(--text);
    }
  `;

  override render(): TemplateResult {
    const { tape } = recording;
    const isKept = autosave.draft.isKept && !workspace.home;
    const deleted = html`<button class="quiet danger" @click=${() => autosave.keepOpen()}>
      ${icon(TriangleAlert)}Deleted in another tab: put it back
    </button>`;
    const safe = html`<span class="row">${icon(Check)}Kept in the library</span>`;
    const kept = autosave.draft.isDeleted ? deleted : safe;
    const atRisk = html`<button class="quiet danger" @click=${() => notices.attempt(() => saveOpenPatch())}>
      ${icon(TriangleAlert)}Not kept: save a file
    </button>`;
    return html`${
      tape
        ? html`<button class="quiet danger" @click=${() => notices.attempt(() => recording.stop())}>
            ${icon(Disc)}Stop recording ${clock(tape.duration)}
          </button>`
        : nothing
    }
      <span class="clip title">${autosave.title}</span>${autosave.isAtRisk ? atRisk : isKept ? kept : nothing}`;
  }
}

import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { CopyPlus, Download, Ellipsis, History, type IconNode, PencilLine, Trash2, Undo2 } from 'lucide';
import { UserError } from '../../patch/user-error.ts';
import { hover } from '../files/drops.ts';
import { icon } from '../icon.ts';
import { notices, workspace } from '../state/app.ts';
import { Component } from '../widgets/component.ts';
import { type Entry, iconOf } from './entries.ts';
import { DAYS_KEPT } from './expiry.ts';

type Mode = 'closed' | 'actions' | 'renaming' | 'deleting';

async function remove(entry: Entry): Promise<void> {
  if (!(await entry.remove()))
    throw new UserError(
      `"${entry.label}" was not deleted, since the storage has no room to keep it restorable. Delete it for good instead.`,
    );
  notices.inform(`"${entry.label}" is under Recently deleted, at the end of the library.`);
}

/** One entry of the library, which unfolds to show what can be done with it. */
@customElement('tb-library-row')
export class LibraryRow extends Component {
  static override styles = css`
    .entry {
      border-radius: var(--radius-s);
    }
    .unfolded {
      background: var(--well);
      box-shadow: inset 0 0 0 1px var(--line);
    }
    .row {
      position: relative;
      gap: 2px;
    }
    .main {
      justify-content: start;
      gap: 10px;
      padding: 5px 8px 22px;
      text-align: left;
      outline-offset: -2px;
    }
    .main > .icon {
      color: var(--text-soft);
    }
    .main[aria-current='true'],
    .main[aria-current='true'] > .icon {
      color: var(--accent);
    }
    .more {
      margin-right: 4px;
    }
    .hint {
      position: absolute;
      inset: auto 40px 5px 35px;
      pointer-events: none;
    }
    .below {
      flex-wrap: wrap;
      gap: 4px;
      padding: 0 6px 6px;
      font-size: var(--text-s);
      --control-height: 28px;
    }
    .below button {
      padding: 0 7px;
    }
    .below p {
      flex-basis: 100%;
      padding: 2px 2px 4px;
      overflow-wrap: anywhere;
    }
  `;

  @property({ attribute: false }) entry!: Entry;
  @state() private mode: Mode = 'closed';
  private caution = '';

  override render(): TemplateResult {
    const { entry, mode } = this;
    const title = entry.label;
    const use = (): unknown => entry.use({ node: workspace.selectedNode?.id });
    return html`<div class="entry ${mode === 'closed' ? '' : 'unfolded'}" @keydown=${this.key}>
      <div class="row">
        <button class="quiet grow main" draggable=${!entry.isDeleted} aria-label="${entry.verb} ${title}" title="${entry.verb} ${title}"
          aria-describedby="detail" aria-current=${Boolean(entry.isOpen)} @click=${() => notices.attempt(use)} @dragstart=${this.lift}>
          ${icon(iconOf(entry))}
          <span class="grow clip">${title}</span>
        </button>
        <span id="detail" class="clip hint">${entry.detail}</span>
        <button class="quiet icon-only more" aria-label="More for ${title}" aria-expanded=${mode !== 'closed'}
          @click=${() => this.turnTo(mode === 'closed' ? 'actions' : 'closed')}>${icon(Ellipsis)}</button>
      </div>
      ${mode === 'closed' ? nothing : this[mode]()}
    </div>`;
  }

  private actions(): TemplateResult {
    const { entry } = this;
    const button = (label: string, shape: IconNode, press: () => unknown, kind = ''): TemplateResult =>
      html`<button class="quiet ${kind}" @click=${press}>${icon(shape)}${label}</button>`;
    const askToDelete = (): unknown => notices.attempt(() => this.askToDelete());
    if (entry.isDeleted) {
      return html`<div class="row below">
        ${button('Restore', Undo2, () => this.finish(entry.restore))}
        ${button('Export', Download, () => this.finish(entry.exportFile))}
        ${button('Delete…', Trash2, askToDelete, 'danger')}
      </div>`;
    }
    return html`<div class="row below">
      ${button('Rename', PencilLine, () => this.turnTo('renaming', 'input'))}
      ${button('Duplicate', CopyPlus, () => this.finish(entry.duplicate))}
      ${button('Export', Download, () => this.finish(entry.exportFile))}
      ${entry.showVersions ? button('Versions', History, () => this.finish(() => entry.showVersions?.())) : nothing}
      ${button('Delete', Trash2, askToDelete, 'danger')}
    </div>`;
  }

  private renaming(): TemplateResult {
    const rename = (event: SubmitEvent): void => {
      event.preventDefault();
      const title = this.renderRoot.querySelector('input')?.value.trim();
      this.finish(() => title && title !== this.entry.title && this.entry.rename(title));
    };
    return html`<form class="row below" @submit=${rename}>
      <input class="grow" aria-label="New name" maxlength="100" .value=${this.entry.title} />
      <button class="primary">Rename</button>
    </form>`;
  }

  private async askToDelete(): Promise<void> {
    this.caution = await this.entry.caution();
    await this.turnTo('deleting', '.spare');
  }

  private deleting(): TemplateResult {
    const { entry } = this;
    // The second half of a double click on Delete is no answer.
    const confirm =
      (action: () => unknown) =>
      ({ detail }: MouseEvent): unknown =>
        detail > 1 || this.finish(action);
    const question = entry.isDeleted
      ? 'Delete it for good?'
      : `Delete it? It can be restored for ${DAYS_KEPT} days.`;
    return html`<div class="row below">
      <p role="alert">${question} ${this.caution}</p>
      ${entry.isDeleted ? nothing : html`<button class="danger" @click=${confirm(() => remove(entry))}>Delete</button>`}
      <button class="spare" @click=${() => this.turnTo('closed')}>Keep it</button>
      <button class="danger ${entry.isDeleted ? '' : 'quiet'}" @click=${confirm(entry.erase)}>Delete for good</button>
    </div>`;
  }

  private async turnTo(mode: Mode, focus = '.more'): Promise<void> {
    this.mode = mode;
    await this.focusPart(focus);
    this.renderRoot.querySelector('input')?.select();
  }

  private finish(action: () => unknown): void {
    void this.turnTo('closed');
    void notices.attempt(action);
  }

  private key(event: KeyboardEvent): void {
    if (event.key !== 'Escape' || this.mode === 'closed') return;
    event.preventDefault();
    void this.turnTo('closed');
  }

  private lift({ dataTransfer }: DragEvent): void {
    // Firefox starts no drag that carries nothing.
    dataTransfer?.setData('application/x-timbrel-entry', this.entry.key);
    hover.carried = this.entry.use;
  }
}

import { css, html, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { Download } from 'lucide';
import type { VersionRecord } from '../../browser/storage/database.ts';
import { describeVersions } from '../../patch/changes.ts';
import { parsePatch } from '../../patch/text.ts';
import { autosave, patches } from '../autosave/autosave.ts';
import { saveFile } from '../files/saving.ts';
import { icon } from '../icon.ts';
import { notices, workspace } from '../state/app.ts';
import { Component } from '../widgets/component.ts';
import { type Dialog, showDialog } from '../widgets/dialog.ts';

/** Such as "Today, 14:05" or "3 Mar 2026, 09:30". */
export function describeTime(time: number): string {
  const date = new Date(time);
  const isToday = date.toDateString() === new Date().toDateString();
  const day = isToday ? 'Today' : date.toLocaleDateString(undefined, { dateStyle: 'medium' });
  return `${day}, ${date.toLocaleTimeString(undefined, { timeStyle: 'short' })}`;
}

export async function showVersions(id: string): Promise<void> {
  await autosave.settled();
  const [record, versions] = await Promise.all([patches.find(id), patches.versions(id)]);
  if (!record) return;
  showDialog(
    `Earlier versions of "${record.title}"`,
    html`<tb-versions .name=${record.title} .present=${record.text} .versions=${versions}></tb-versions>`,
  );
}

@customElement('tb-versions')
export class Versions extends Component {
  static override styles = css`
    li {
      padding: 8px 0;
      border-top: 1px solid var(--line);
    }
    li:last-child {
      padding-bottom: 0;
    }
  `;

  @property() name = '';
  @property() present = '';
  @property({ attribute: false }) versions: readonly VersionRecord[] = [];

  override render(): TemplateResult {
    if (this.versions.length === 0)
      return html`<p class="soft">There are none yet. They are kept as you edit.</p>`;
    const earlier = this.versions.map(({ text }) => parsePatch(text));
    const lines = describeVersions(parsePatch(this.present), earlier);
    const row = (version: VersionRecord, i: number): TemplateResult => {
      const time = describeTime(version.changed);
      return html`<li class="row">
        <div class="grow"><p>${time}</p><p class="hint">${lines[i]}</p></div>
        <button class="quiet icon-only" title="Export" aria-label="Export the version of ${time}"
          @click=${() => notices.attempt(() => saveFile(earlier[i], this.name))}>${icon(Download)}</button>
        <button aria-label="Restore the version of ${time}" @click=${() => notices.attempt(() => this.restore(version))}>Restore</button>
      </li>`;
    };
    return html`<div class="stack">
      <p class="soft">Restoring one loses nothing: the present patch becomes an earlier version too.</p>
      <ul>${this.versions.map(row)}</ul>
    </div>`;
  }

  /** Opening the patch afresh starts a new draft, whose first write keeps the present text. */
  private async restore({ id, text }: VersionRecord): Promise<void> {
    if (await autosave.openKept(id)) workspace.editWhole(() => parsePatch(text));
    (this.parentElement as Dialog).open = false;
  }
}

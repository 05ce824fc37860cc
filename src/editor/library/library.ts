import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { repeat } from 'lit/directives/repeat.js';
import { FilePlus, FolderOpen } from 'lucide';
import { describeSize } from '../../patch/limits.ts';
import { autosave, patches } from '../autosave/autosave.ts';
import { icon } from '../icon.ts';
import { assets, notices } from '../state/app.ts';
import { searchField, searchStyles } from '../widgets/browsing.ts';
import { type Entry, listEntries, SECTIONS, type Section, sectionOf } from './entries.ts';
import './row.ts';
import { runCommand } from '../shell/dispatch.ts';
import { Component, type Unsubscribe } from '../widgets/component.ts';

/** A drag on the canvas writes ten times a second, and the list need not keep up with that. */
const RELIST_MS = 300;
/** A long section shows its latest so many, and hides no other section. */
const SHORT_LIST = 6;

const plain = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** The user's patches, subpatches, recordings and models. */
@customElement('tb-library')
export class Library extends Component {
  static override styles = [
    searchStyles,
    css`
      :host {
        display: grid;
        grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr);
        height: 100%;
      }
      .top {
        gap: 4px;
        padding: 2px 8px 6px 12px;
      }
      h3 {
        padding: 12px 8px 4px;
      }
      .all {
        margin-left: 24px;
        font-size: var(--text-s);
      }
      .empty {
        padding: 12px 8px;
      }
      .foot {
        padding: 9px 16px;
        border-top: 1px solid var(--line);
      }
    `,
  ];

  @state() private entries: readonly Entry[] | undefined;
  @state() private search = '';
  @state() private storage = '';
  @state() private unfolded: readonly Section[] = [];
  private isListing = false;
  private isStale = false;

  protected override subscribe(): Unsubscribe[] {
    const relist = (): unknown => notices.attempt(() => this.relist());
    relist();
    return [patches, assets, autosave].map((store) => store.subscribe(relist));
  }

  override focus(): void {
    void this.focusPart('input');
  }

  override render(): TemplateResult {
    const words = plain(this.search).split(/\s+/);
    const found = this.entries?.filter((entry) => {
      const text = plain(`${entry.label} ${entry.words}`);
      return words.every((word) => text.includes(word));
    });
    const nothingFound = this.search
      ? 'Nothing in the library matches.'
      : 'Every patch that you edit is kept here, with the recordings and models that you drop on the page.';
    return html`<div class="top row">
        <div class="grow">${searchField('Search the library', (search) => Object.assign(this, { search }))}</div>
        <button class="quiet icon-only" title="New patch" aria-label="New patch" @click=${() => runCommand('file.new')}>${icon(FilePlus)}</button>
        <button class="quiet icon-only" title="Open files…" aria-label="Open files…" @click=${() => runCommand('file.open')}>${icon(FolderOpen)}</button>
      </div>
      <div class="list">
        ${found?.length === 0 ? html`<p class="empty soft">${nothingFound}</p>` : nothing}
        ${SECTIONS.map((section) => this.section(section, found ?? []))}
      </div>
      <p class="foot hint">${this.storage}</p>`;
  }

  private section(section: Section, found: readonly Entry[]): unknown {
    const members = found.filter((entry) => sectionOf(entry) === section);
    if (members.length === 0) return nothing;
    const row = (entry: Entry): TemplateResult =>
      html`<li><tb-library-row .entry=${entry}></tb-library-row></li>`;
    const isLong = members.length > SHORT_LIST + 1 && !this.search;
    const isFolded = isLong && !this.unfolded.includes(section);
    const toggle = (): void => {
      this.unfolded = isFolded
        ? [...this.unfolded, section]
        : this.unfolded.filter((other) => other !== section);
    };
    return html`<h3>${section.title}</h3>
      <ul aria-label=${section.title}>${repeat(isFolded ? members.slice(0, SHORT_LIST) : members, ({ key }) => key, row)}</ul>
      <button class="quiet soft all" ?hidden=${!isLong} aria-expanded=${!isFolded} @click=${toggle}>
        ${isFolded ? `Show all ${members.length}` : 'Show fewer'}
      </button>`;
  }

  private async relist(): Promise<void> {
    this.isStale = true;
    if (this.isListing) return;
    this.isListing = true;
    try {
      while (this.isStale) {
        this.isStale = false;
        this.entries = await listEntries();
        this.storage = await describeStorage();
        await new Promise((resolve) => setTimeout(resolve, RELIST_MS));
      }
    } finally {
      this.isListing = false;
    }
  }
}

async function describeStorage(): Promise<string> {
  if (autosave.isAtRisk) return 'Some of this is not stored, and goes when the tab closes. Export it.';
  try {
    const [{ usage = 0 }, isPersistent] = await Promise.all([
      navigator.storage.estimate(),
      navigator.storage.persisted(),
    ]);
    const fate = isPersistent
      ? 'It stays until you clear it.'
      : 'The browser may clear it, so export what matters.';
    return `${describeSize(usage)} in this browser. ${fate}`;
  } catch {
    return 'Kept in this browser only, so export what matters.';
  }
}

import type { Bookmark, PatchRecord } from '../../browser/storage/database.ts';
import { PatchStorage, randomId } from '../../browser/storage/patch-storage.ts';
import { Store } from '../../browser/store.ts';
import { EMPTY_PATCH, type Patch } from '../../patch/patch.ts';
import { parsePatch, printPatch } from '../../patch/text.ts';
import { clearAddress } from '../files/address.ts';
import type { OpenPatch } from '../library/needs.ts';
import { performMode } from '../perform/mode.ts';
import { assets, notices, typing, workspace } from '../state/app.ts';
import type { Notice } from '../state/notices.ts';
import type { Change } from '../state/workspace.ts';
import { Draft, type DraftEvents } from './draft.ts';
import { leaveNote, setTabBookmark } from './local-storage.ts';

export const patches = new PatchStorage(assets.database);

export interface Source {
  /** The library's entry, if the patch has one. */
  readonly record?: PatchRecord;
  /** The page's address brings this patch back by itself, so it needs no bookmark. */
  readonly isInAddress?: boolean;
}

/** Keeps whatever patch is open in the library, edit by edit. A help patch is not kept, nor one embedded in another page. */
class Autosave extends Store {
  private readonly events: DraftEvents = {
    forked: (draft, id) => this.forked(draft, id),
    written: (draft, record) => {
      if (draft.isOpen) setTabBookmark({ id: draft.id, record });
      this.tellOfDeletion();
    },
  };
  draft = new Draft(patches, this.events, EMPTY_PATCH);
  private opened = 0;
  private source: Source = {};
  private readonly writing = new Set<Draft>();
  private deletionNotice: Notice | undefined;

  start(): void {
    const follow = (): void => (workspace.own.opened === this.opened ? this.edited() : this.switched());
    for (const store of [workspace, typing]) store.subscribe(follow);
    patches.subscribe(() => notices.attempt(() => this.checkForDeletion()));
    // A tab that the browser has frozen hears nothing from the others.
    document.addEventListener('visibilitychange', () => notices.attempt(() => this.checkForDeletion()));
    // A closing page cannot wait for the database.
    addEventListener('pagehide', () => {
      const behind = [...this.writing].filter((draft) => draft.isBehind);
      if (behind.length > 0) leaveNote(behind.map((draft) => draft.unwritten()));
    });
    addEventListener('beforeunload', (event) => {
      if (this.isAtRisk && !performMode.isEmbedded) event.preventDefault();
    });
  }

  /** That of the patch in view, which may be a help patch. */
  get title(): string {
    return (workspace.home && workspace.patch.title) || this.draft.title;
  }

  /** The user's patch as it is now, even behind a help patch. */
  get own(): OpenPatch {
    return { id: this.draft.id, title: this.draft.title, patch: workspace.own.patch };
  }

  /** Whether something is only in memory, because the storage is full or blocked. */
  get isAtRisk(): boolean {
    return patches.hasUnstored || assets.files.hasUnstored;
  }

  open(patch: Patch, source: Source = {}): void {
    this.source = source;
    workspace.open(patch);
  }

  /** Opens the library's latest text of a patch. */
  async openKept(id: string): Promise<boolean> {
    await this.settled();
    const record = await patches.find(id);
    if (record) this.open(parsePatch(record.text), { record });
    return record !== undefined;
  }

  /** Puts a patch in the library, unless the very same is there already. */
  async adopt(patch: Patch, name: string, kind: PatchRecord['kind'] = 'patch'): Promise<PatchRecord> {
    await this.settled();
    const text = printPatch(patch);
    const known = (await patches.list()).find((record) => record.text === text && record.kind === kind);
    if (known) return known;
    const title = patch.title || name;
    const record = { id: randomId(), kind, title, text, changed: Date.now(), writer: '' };
    await patches.save(record);
    return record;
  }

  /** Puts the user's patch in the library as it is: a shipped one before its first edit, or a deleted one again. */
  keepOpen(): void {
    const { draft } = this;
    if (performMode.isEmbedded || (draft.isKept && !draft.isDeleted)) return;
    draft.keep();
    this.watchWriting();
  }

  /** Edits a patch of the library, open or not. Gives its title, unless it is gone. */
  async editKept(id: string, change: Change): Promise<string | undefined> {
    if (id !== this.draft.id) await this.settled();
    const record = id === this.draft.id ? undefined : await patches.find(id);
    // It may have been opened meanwhile.
    if (id === this.draft.id) {
      workspace.editOwn(change);
      return this.draft.title;
    }
    if (!record) return undefined;
    const text = printPatch(change(parsePatch(record.text)));
    await patches.saveOrFork(
      { ...record, text, changed: Date.now(), writer: randomId() },
      { base: record.text },
    );
    return record.title;
  }

  /** Finds out whether another tab has deleted the open patch, or restored it. */
  async checkForDeletion(): Promise<void> {
    const { draft } = this;
    if (!draft.isKept || draft.isBehind) return;
    const isDeleted = !(await patches.has(draft.id));
    if (draft.isBehind || isDeleted === draft.isDeleted) return;
    draft.isDeleted = isDeleted;
    this.tellOfDeletion();
  }

  /** Waits until every edit so far has been written. */
  async settled(): Promise<void> {
    await Promise.allSettled([...this.writing].map((draft) => draft.settled()));
  }

  private switched(): void {
    const { record, isInAddress } = this.source;
    this.source = {};
    this.opened = workspace.own.opened;
    this.draft.isOpen = false;
    this.draft = new Draft(patches, this.events, workspace.own.patch, record);
    this.tellOfDeletion();
    if (isInAddress || performMode.isEmbedded) return;
    clearAddress();
    void notices.attempt(() => {
      const bookmark: Bookmark = record ? { id: record.id } : { text: this.draft.base };
      setTabBookmark({ ...bookmark, record });
      return patches.setBookmark(bookmark);
    });
  }

  private edited(): void {
    if (!performMode.isEmbedded && this.draft.follow(workspace.home?.patch ?? typing.patch))
      this.watchWriting();
  }

  private watchWriting(): void {
    const { draft } = this;
    clearAddress();
    if (this.writing.has(draft)) return;
    setTabBookmark({ id: draft.id });
    this.writing.add(draft);
    void notices.attempt(() => draft.settled().finally(() => this.writing.delete(draft)));
  }

  private tellOfDeletion(): void {
    if (this.deletionNotice) notices.dismiss(this.deletionNotice);
    this.deletionNotice = undefined;
    if (this.draft.isDeleted) {
      this.deletionNotice = {
        tone: 'warning',
        text: `"${this.draft.title}" was deleted in another tab. It is still open here, and an edit puts it back in the library.`,
        action: { title: 'Put it back now', run: () => this.keepOpen() },
      };
      notices.post(this.deletionNotice);
    }
    this.changed();
  }

  private forked(draft: Draft, id: string): void {
    const { title } = draft;
    // The new title is an edit like any other, so that the two can be told apart in files too.
    if (draft.isOpen) workspace.editOwn((patch) => ({ ...patch, title: `${title} (copy)` }));
    notices.post({
      tone: 'warning',
      text: `"${title}" was changed in another tab. Your edits here are kept as a copy, and both are in the library.`,
      action: { title: 'Open the other', run: () => this.openKept(id) },
    });
  }
}

export const autosave = new Autosave();

// The two things that are kept outside the database, because they must be written without waiting.
// Where web storage is blocked or full the database is too, and that is reported.
import type { Bookmark, PatchRecord } from '../../browser/storage/database.ts';
import type { PatchStorage } from '../../browser/storage/patch-storage.ts';
import { quietly } from '../shell/preferences.ts';
import type { Unwritten } from './draft.ts';

const BOOKMARK = 'timbrel.bookmark';
const LAST_EDITS = 'timbrel.last-edits';

/** With the record as this tab last saw it, in case another tab deletes the patch. */
export type TabBookmark = Bookmark & { readonly record?: PatchRecord };

/** What this tab reopens when it is reloaded, whatever other tabs have open. */
export const tabBookmark = (): TabBookmark | undefined =>
  quietly(() => JSON.parse(sessionStorage.getItem(BOOKMARK) ?? ''));

export function setTabBookmark({ record, ...bookmark }: TabBookmark): void {
  const write = (note: TabBookmark): true => {
    sessionStorage.setItem(BOOKMARK, JSON.stringify(note));
    return true;
  };
  // The patch may be too large to go along.
  if (!quietly(() => write({ ...bookmark, record }))) quietly(() => write(bookmark));
}

const lastEdits = (): Unwritten[] => quietly(() => JSON.parse(localStorage.getItem(LAST_EDITS) ?? '')) ?? [];

/** Leaves the edits of a closing page for the next one to store. */
export const leaveNote = (edits: readonly Unwritten[]): void =>
  quietly(() => localStorage.setItem(LAST_EDITS, JSON.stringify([...lastEdits(), ...edits])));

export async function storeLastEdits(storage: PatchStorage): Promise<void> {
  for (const { record, base, versions } of lastEdits()) {
    const stored = await storage.find(record.id);
    // The page may have lived on, and written something later itself.
    if (stored?.writer === record.writer && stored.changed > record.changed) continue;
    await storage.saveOrFork(record, { base, versions, bookmark: true });
  }
  if (!storage.hasUnstored) quietly(() => localStorage.removeItem(LAST_EDITS));
}

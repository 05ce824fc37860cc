import type { Parcel } from '../../patch/bundle.ts';
import { readLink } from '../../patch/link.ts';
import type { Patch } from '../../patch/patch.ts';
import { replaceReferences } from '../../patch/references.ts';
import { parsePatch } from '../../patch/text.ts';
import { autosave, patches } from '../autosave/autosave.ts';
import { UNTITLED } from '../autosave/draft.ts';
import { storeLastEdits, type TabBookmark, tabBookmark } from '../autosave/local-storage.ts';
import { performMode } from '../perform/mode.ts';
import { assets, notices, workspace } from '../state/app.ts';
import { loadShipped } from '../state/shipped.ts';
import { readAddress } from './address.ts';

const FIRST_PATCH = 'thesis/cross-synthesis';

/** Puts a parcel's files in the library. Each goes under the hash that it really has, whatever it claims. */
export async function unpack({ patch, files }: Parcel): Promise<Patch> {
  const references = new Map<string, string>();
  for (const [reference, bytes] of files) references.set(reference, await assets.addUnread(reference, bytes));
  return replaceReferences(patch, references);
}

/** Opens a patch that came from outside, and keeps it. `name` stands in for a title. */
export async function openArrived(patch: Patch, name: string, isInAddress = false): Promise<void> {
  const record = performMode.isEmbedded ? undefined : await autosave.adopt(patch, name);
  autosave.open(patch, { record, isInAddress });
}

/** Opens the patch that the page's address names, if it names one. */
export async function openAddress(): Promise<void> {
  const { link, patch, performs } = readAddress();
  if (performs) performMode.set(true);
  if (link !== undefined) await openArrived(await unpack(readLink(link)), UNTITLED, true);
  else if (patch !== undefined) autosave.open(await loadShipped(patch), { isInAddress: true });
}

async function openBookmark(bookmark: TabBookmark | undefined): Promise<void> {
  if (!bookmark) return;
  if (!('id' in bookmark)) return autosave.open(parsePatch(bookmark.text));
  const { id, record } = bookmark;
  if ((await autosave.openKept(id)) || !record) return;
  autosave.open(parsePatch(record.text), { record });
  await autosave.checkForDeletion();
}

/** Tries each way to a first patch in turn. One that fails says why, and the next takes over. */
export async function openFirstPatch(): Promise<void> {
  const reopen = [() => openBookmark(tabBookmark()), async () => openBookmark(await patches.bookmark())];
  const ways = [
    ...(performMode.isEmbedded ? [openAddress] : [() => storeLastEdits(patches), openAddress, ...reopen]),
    async () => autosave.open(await loadShipped(FIRST_PATCH), { isInAddress: true }),
  ];
  for (const way of ways) if (workspace.opened === 0) await notices.attempt(way);
}

import type { Deleted } from '../../browser/storage/database.ts';
import type { FileStorage } from '../../browser/storage/file-storage.ts';
import type { PatchStorage } from '../../browser/storage/patch-storage.ts';
import { needsOf, type OpenPatch } from './needs.ts';

export const DAYS_KEPT = 30;
const DAY_MS = 86_400_000;

export const daysLeft = ({ deleted }: Deleted<unknown>): number =>
  Math.ceil(DAYS_KEPT - (Date.now() - deleted) / DAY_MS);

/** Erases what was deleted long ago, but no file that any patch or version still plays. */
export async function eraseExpired(
  patches: PatchStorage,
  files: FileStorage,
  open?: OpenPatch,
): Promise<void> {
  const isExpired = (record: Deleted<unknown>): boolean => daysLeft(record) <= 0;
  for (const { id } of (await patches.listDeleted()).filter(isExpired)) await patches.erase(id);
  for (const { reference } of (await files.listDeleted()).filter(isExpired))
    if ((await needsOf(reference, patches, open))?.length === 0) await files.erase(reference);
}

// Tells the user when the browser's storage fails, and stores what waits in memory once it works again.

import { saveOpenPatch } from '../files/saving.ts';
import { assets, notices } from '../state/app.ts';
import type { Notice } from '../state/notices.ts';
import { autosave, patches } from './autosave.ts';

const RETRY_MS = { first: 1000, longest: 60_000 };

export async function storeAgain(): Promise<void> {
  await patches.storeAgain();
  await assets.files.storeAgain();
  assets.changed();
}

export function guardStorage(): void {
  // Each cause is told once. After that the status bar goes on saying that the work is not kept.
  const told = new Map<string, Notice>();
  let isRetrying = false;

  async function retry(): Promise<void> {
    isRetrying = true;
    for (let wait = RETRY_MS.first; autosave.isAtRisk; wait = Math.min(2 * wait, RETRY_MS.longest)) {
      await new Promise((resolve) => setTimeout(resolve, wait));
      await storeAgain();
    }
    isRetrying = false;
    for (const notice of told.values()) notices.dismiss(notice);
    told.clear();
    notices.inform("The browser's storage works again, and all your work is kept.");
  }

  for (const store of [patches, assets])
    store.subscribe(() => told.size > 0 && autosave.isAtRisk && !isRetrying && notices.attempt(retry));
  assets.database.onTrouble = (cause) => {
    if (told.has(cause)) return;
    const notice: Notice = {
      tone: 'error',
      text: `${cause} Your work lasts only while this tab is open, so save it as a file.`,
      action: { title: 'Save', run: () => saveOpenPatch() },
    };
    told.set(cause, notice);
    notices.post(notice);
  };
  // Some browsers put this question to the user, so it waits until there is something to keep.
  const askToPersist = (): void => {
    for (const stop of stops) stop();
    navigator.storage?.persist?.().catch(() => {});
  };
  const stops = [patches, assets].map((store) => store.subscribe(askToPersist));
}

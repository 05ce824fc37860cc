// Recordings that a reload, a closed tab or a crash cut short.

import { wavOfTape } from '../../browser/audio/tape.ts';
import type { TakePart, TapePart } from '../../browser/storage/database.ts';
import { download } from '../../browser/storage/download.ts';
import { fileTitles } from '../../browser/storage/file-titles.ts';
import { joinParts, type Recorded } from '../../dsp/core/take.ts';
import { FILE_LIMIT } from '../../patch/limits.ts';
import { safeFileName } from '../../patch/references.ts';
import { storeAgain } from '../autosave/storage-guard.ts';
import { assets, notices } from '../state/app.ts';
import { giveToOwner, recoverStored, whereKept } from './live-takes.ts';

const cutShort = (title: string): string => `"${title}" was still being recorded when its page closed.`;

async function recoverTake(parts: readonly TakePart[]): Promise<void> {
  const { title, owner } = parts[parts.length - 1];
  const reference = await assets.addAsset(title, joinParts(parts.map(({ content }) => content as Recorded)));
  const patchTitle = owner && (await giveToOwner(owner, reference));
  notices.warn(`${cutShort(fileTitles.of(reference))} ${whereKept(patchTitle)}`);
}

/** One that is too long for the library stays where it is until the user has saved it. */
async function recoverTape(parts: readonly TakePart[]): Promise<void> {
  const [{ title }] = parts;
  const pieces = parts.map(({ content }) => content as TapePart);
  const blocks = pieces.map(({ samples }) => samples);
  const wav = wavOfTape(pieces[0].sampleRate, blocks);
  const name = safeFileName(`${title}.wav`);
  const isKept = wav.size <= FILE_LIMIT.bytes;
  if (isKept) await assets.addUnread(name, new Uint8Array(await wav.arrayBuffer()), 'sound');
  await new Promise<void>((resolve) => {
    notices.post({
      tone: 'warning',
      text: `${cutShort(title)} It is ${isKept ? 'in' : 'too long for'} the library.`,
      action: { title: 'Save the file', run: () => resolve(download(name, wav)) },
    });
    if (isKept) resolve();
  });
}

export async function recoverRecordings(): Promise<void> {
  await recoverStored((parts) =>
    parts[0].content.kind === 'tape' ? recoverTape(parts) : recoverTake(parts),
  );
  if (assets.files.hasUnstored) await storeAgain();
}

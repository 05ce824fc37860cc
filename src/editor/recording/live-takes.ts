// What playing nodes record. It is stored as it grows, so that nothing which ends a take can lose it.
import { library } from '../../../nodes/index.ts';
import type { Handed } from '../../browser/audio/player.ts';
import type { TakeOwner } from '../../browser/storage/database.ts';
import { fileTitles } from '../../browser/storage/file-titles.ts';
import { type StoredTake, TakeStorage } from '../../browser/storage/take-storage.ts';
import { Store } from '../../browser/store.ts';
import { joinParts, type Recorded } from '../../dsp/core/take.ts';
import { leafOf } from '../../engine/compile/ids.ts';
import type { Asset } from '../../engine/nodes/ports.ts';
import { autosave } from '../autosave/autosave.ts';
import type { Draft } from '../autosave/draft.ts';
import { storeAgain } from '../autosave/storage-guard.ts';
import { performMode } from '../perform/mode.ts';
import { assets, notices, player, workspace } from '../state/app.ts';
import { timeStamp } from '../widgets/format.ts';
import { withTakeAt } from './takes.ts';

const storage = new TakeStorage(assets.database);

export const recoverStored = storage.recover.bind(storage);

/** Starts to store a recording, and keeps the user's patch sounding during Help until `release`. */
export function startStoring(): { stored: StoredTake | undefined; release(): void } {
  // An embedded page never looks for what was cut short.
  return { stored: performMode.isEmbedded ? undefined : storage.start(), release: player.hold() };
}

/** Puts a take in a patch of the library. Gives the patch's title, unless it or the node is gone. */
export async function giveToOwner(
  { patch, node, param }: TakeOwner,
  reference: string,
): Promise<string | undefined> {
  let isPlaced = false;
  const title = await autosave.editKept(patch, (before) => {
    const after = withTakeAt(before, node, param, reference, library);
    isPlaced = after !== undefined;
    return after ?? before;
  });
  return isPlaced ? title : undefined;
}

export const whereKept = (patchTitle: string | undefined): string =>
  patchTitle ? `It is in the library, and in "${patchTitle}".` : 'It is in the library.';

interface LiveTake extends Partial<ReturnType<typeof startStoring>> {
  readonly title: string;
  readonly opened: number;
  /** Undefined in a help patch. */
  readonly draft: Draft | undefined;
  readonly param: string;
  /** It changes if the node is folded meanwhile. */
  node: string;
  readonly parts: Recorded[];
}

const takeOf = ({ node, param, opened }: Handed): LiveTake => ({
  title: `${leafOf(node)} ${timeStamp()}`,
  opened,
  draft: opened === workspace.own.opened ? autosave.draft : undefined,
  node,
  param,
  parts: [],
});

const ownerOf = ({ draft, node, param }: LiveTake): TakeOwner | undefined =>
  draft && { patch: draft.id, node, param };

class LiveTakes extends Store {
  private readonly recording = new Map<number, LiveTake>();
  /** Those that have ended, and have not reached their patch yet. */
  private readonly ending = new Set<LiveTake>();

  get isUnderWay(): boolean {
    return this.recording.size > 0;
  }

  /** Whether a node of the patch in view is about to get a new take. */
  isDueAt(node: string): boolean {
    return [...this.recording.values(), ...this.ending].some(
      (take) => take.node === node && take.opened === workspace.opened,
    );
  }

  hear(news: Handed): void {
    const number = news.take ?? 0;
    const take = this.recording.get(number);
    if (take) take.node = news.node;
    if (news.type === 'keep' || news.isOver) {
      this.recording.delete(number);
      this.end(take ?? takeOf(news), news.type === 'keep' ? news.asset : undefined);
    } else if (!news.part) this.start(number, takeOf(news));
    else {
      take?.parts.push(news.part);
      take?.stored?.add({ title: take.title, content: news.part, owner: ownerOf(take) });
    }
  }

  /** For when the engine has gone. */
  endAll(): void {
    const takes = [...this.recording.values()];
    this.recording.clear();
    for (const take of takes) this.end(take);
  }

  private start(number: number, take: LiveTake): void {
    // After a reload, a shipped patch must be in the library to get its take.
    if (take.draft) autosave.keepOpen();
    this.recording.set(number, { ...take, ...startStoring() });
    this.changed();
  }

  private end(take: LiveTake, whole?: Asset): void {
    take.release?.();
    this.ending.add(take);
    this.changed();
    const asset = whole ?? (take.parts.length > 0 ? joinParts(take.parts) : undefined);
    void notices
      .attempt(() => (asset ? this.keep(take, asset) : take.stored?.discard()))
      .finally(() => {
        take.stored?.abandon();
        this.ending.delete(take);
        this.changed();
      });
  }

  private async keep(take: LiveTake, asset: Asset): Promise<void> {
    const reference = await assets.addAsset(take.title, asset);
    const owner = ownerOf(take);
    const patchTitle = owner && (await giveToOwner(owner, reference));
    const isInView = take.opened === workspace.opened;
    if (isInView && !owner)
      workspace.editWhole((patch) => withTakeAt(patch, take.node, take.param, reference, library) ?? patch);
    else if (!isInView || patchTitle === undefined)
      notices.inform(`The take "${fileTitles.of(reference)}" has ended. ${whereKept(patchTitle)}`);
    await take.stored?.discard();
    // The parts may have taken the room that the whole needs.
    if (autosave.isAtRisk) await storeAgain();
  }
}

export const liveTakes = new LiveTakes();

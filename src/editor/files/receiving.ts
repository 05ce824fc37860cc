// What happens to files that are dropped, pasted or chosen.
import { library } from '../../../nodes/index.ts';
import { bytesOfFile } from '../../browser/storage/assets.ts';
import { type NamedAsset, namedAssets } from '../../engine/assets/named-assets.ts';
import { holdsPatch, kindOfFile } from '../../formats/assets.ts';
import { readParcel } from '../../patch/bundle.ts';
import { pathKey } from '../../patch/paths.ts';
import { contentIdOf, lastPartOf, replaceReferences, safeFileName } from '../../patch/references.ts';
import { naming } from '../../patch/user-error.ts';
import { autosave } from '../autosave/autosave.ts';
import { assets, notices, player } from '../state/app.ts';
import { imports } from './imports.ts';
import { openArrived, unpack } from './opening.ts';
import { type Arrival, Destination, type Target } from './placing.ts';

/** Opens a patch among the files. Assets go to the library, and to the place where they are wanted. */
export function receive(files: readonly File[] | Promise<readonly File[]>, target?: Target): Promise<void> {
  const destination = new Destination(target);
  // What a file of no known kind is measured against, for its message.
  const wanted = destination.slots[0]?.spec.carries ?? 'sound';
  const missingBefore = missingAssets();
  let patchCount = 0;

  async function read(file: File): Promise<Arrival[]> {
    const [bytes] = await Promise.all([bytesOfFile(file), missingBefore]);
    if (holdsPatch(bytes)) {
      await receivePatch(file.name, bytes, patchCount === 0);
      patchCount++;
      return [];
    }
    const kind = kindOfFile(bytes) ?? wanted;
    return [{ reference: await assets.addFile(file.name, bytes, kind), kind }];
  }

  return imports.run(files, read, async (arrivals) => {
    const [lacking, missing] =
      patchCount > 0 ? [new Destination(), missingAssets()] : [destination, missingBefore];
    destination.place(relink(arrivals.flat(), await missing, lacking));
  });
}

async function receivePatch(name: string, bytes: Uint8Array, opens: boolean): Promise<void> {
  const patch = await unpack(naming(`"${name}"`, () => readParcel(bytes)));
  const title = name.replace(/(\.timbrel)?( \(\d+\))?\.\w+$/, '');
  if (opens) return openArrived(patch, title);
  await autosave.adopt(patch, title);
  notices.inform('The first patch is open, and the others are in the library.');
}

async function missingAssets(): Promise<NamedAsset[]> {
  const named = namedAssets(player.graph, library);
  const loads = await Promise.allSettled(named.map(({ reference, kind }) => assets.load(reference, kind)));
  return named.filter((_, i) => loads[i].status === 'rejected');
}

/** Lets files stand in for missing ones of the same content or name, and gives back the rest. */
function relink(
  arrivals: readonly Arrival[],
  missing: readonly NamedAsset[],
  lacking: Destination,
): Arrival[] {
  const found = new Map<string, string>();
  for (const { reference, kind } of missing) {
    const ofKind = arrivals.filter((arrival) => arrival.kind === kind).map((arrival) => arrival.reference);
    const match =
      ofKind.find((other) => contentIdOf(other) === contentIdOf(reference)) ??
      ofKind.find((other) => lastPartOf(other) === safeFileName(lastPartOf(reference))) ??
      ofKind.find((other) => pathKey(lastPartOf(other)) === pathKey(safeFileName(lastPartOf(reference))));
    if (match) found.set(reference, match);
  }
  if ([...found].some(([old, fresh]) => old !== fresh))
    lacking.edit((patch) => replaceReferences(patch, found));
  const used = new Set(found.values());
  return arrivals.filter(({ reference }) => !used.has(reference));
}

/** It outlives the call, because some browsers drop the answer to an input that nothing holds. */
const chooser = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
chooser.onchange = () => notices.attempt(() => receive([...(chooser.files ?? [])]));

/** Must be called from a click or a key press. */
export function chooseFiles(): void {
  chooser.value = '';
  chooser.click();
}

// What happens to files that are dropped, pasted or chosen.
import { library } from '../../../nodes/index.ts';
import { bytesOfFile } from '../../browser/assets.ts';
import { type NamedAsset, namedAssets } from '../../engine/named-assets.ts';
import { holdsPatch, kindOfFile } from '../../formats/assets.ts';
import { readParcel } from '../../patch/bundle.ts';
import { findNode } from '../../patch/patch.ts';
import { pathKey } from '../../patch/paths.ts';
import { contentIdOf, lastPartOf, replaceReferences, safeFileName } from '../../patch/references.ts';
import { messageOf, naming, UserError } from '../../patch/user-error.ts';
import { placeNode } from '../canvas/index.ts';
import type { Point } from '../canvas/layout/geometry.ts';
import { assets, notices, player, workspace } from '../state/app.ts';
import { keeper } from './keeper.ts';
import { deal, holderOf, type Slot, slotsOfNode, slotsOfPatch } from './landing.ts';
import { openArrived, unpack } from './opening.ts';
import { nameFiles } from './saving.ts';

/** Where something was dropped: on which box of the visible patch, and at which point of the window. */
export interface Target {
  readonly node?: string;
  readonly point?: Point;
}

export interface Arrival {
  readonly reference: string;
  readonly kind: string;
}

const MOST_FAILURES_SHOWN = 3;

export function slotsAt({ node }: Target): Slot[] {
  const found = node === undefined ? undefined : findNode(workspace.visible, node);
  return found ? slotsOfNode(found, library) : [];
}

/** Opens a patch among the files. Assets go to the library, and to the place where they are wanted. */
export async function receive(files: readonly File[], target: Target = {}): Promise<void> {
  const { opened, path } = workspace;
  // What a file of no known kind is measured against, for its message.
  const wanted = slotsAt(target)[0]?.spec.carries ?? 'sound';
  const arrivals: Arrival[] = [];
  const failures: string[] = [];
  let patchCount = 0;
  const missingBefore = await missingAssets();
  for (const file of files) {
    try {
      const bytes = await bytesOfFile(file);
      if (holdsPatch(bytes)) {
        await receivePatch(file.name, bytes, patchCount === 0);
        patchCount++;
        continue;
      }
      const kind = kindOfFile(bytes) ?? wanted;
      arrivals.push({ reference: await assets.addFile(file.name, bytes, kind), kind });
    } catch (error) {
      failures.push(error instanceof UserError ? error.message : `"${file.name}": ${messageOf(error)}`);
    }
  }
  report(failures);
  const missing = patchCount > 0 ? await missingAssets() : missingBefore;
  const spare = relink(arrivals, missing);
  // While a long file was being read, the user may have gone elsewhere.
  if (workspace.opened === opened && workspace.path.join() === path.join()) place(spare, target);
  else announceKept(spare.map(({ reference }) => reference));
}

async function receivePatch(name: string, bytes: Uint8Array, opens: boolean): Promise<void> {
  const patch = await unpack(naming(`"${name}"`, () => readParcel(bytes)));
  const title = name.replace(/(\.timbrel)?( \(\d+\))?\.\w+$/, '');
  if (opens) return openArrived(patch, title);
  await keeper.adopt(patch, title);
  notices.post({ tone: 'info', text: 'The first patch is open, and the others are in the library.' });
}

function report(failures: readonly string[]): void {
  const more = failures.length - MOST_FAILURES_SHOWN;
  const lines = [
    ...failures.slice(0, MOST_FAILURES_SHOWN),
    ...(more > 0 ? [`${more} more could not be read.`] : []),
  ];
  if (lines.length > 0) notices.post({ tone: 'error', text: lines.join('\n') });
}

async function missingAssets(): Promise<NamedAsset[]> {
  const named = namedAssets(player.graph, library);
  const loads = await Promise.allSettled(named.map(({ reference, kind }) => assets.load(reference, kind)));
  return named.filter((_, i) => loads[i].status === 'rejected');
}

/** Lets files stand in for missing ones of the same content or name, and gives back the rest. */
function relink(arrivals: readonly Arrival[], missing: readonly NamedAsset[]): Arrival[] {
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
    workspace.editWhole((patch) => replaceReferences(patch, found));
  const used = new Set(found.values());
  return arrivals.filter(({ reference }) => !used.has(reference));
}

/** Gives assets to the node, or else to the patch's controls, or else to a new box. */
export function place(arrivals: readonly Arrival[], target: Target = {}): void {
  const kinds = new Set(arrivals.map(({ kind }) => kind));
  const referencesOf = (kind: string): string[] =>
    arrivals.filter((arrival) => arrival.kind === kind).map(({ reference }) => reference);
  announceKept([...kinds].flatMap((kind) => placeKind(kind, referencesOf(kind), target)));
}

/** Gives back those that found no place. */
function placeKind(kind: string, references: string[], target: Target): string[] {
  const fits = ({ spec }: Slot): boolean => spec.carries === kind;
  const onNode = slotsAt(target).filter(fits);
  const controls = slotsOfPatch(workspace.patch, library).filter(fits);
  const type = holderOf(kind, library);
  if (onNode.length > 0) {
    const { patch, spare } = deal(workspace.visible, onNode, references, library);
    workspace.edit(() => patch);
    return spare;
  }
  if (controls.length > 0) {
    const { patch, spare } = deal(workspace.patch, controls, references, library);
    workspace.editWhole(() => patch);
    // The recording would stay silent behind an open microphone.
    if (controls[0].name === 'input') player.closeMicrophone();
    return spare;
  }
  if (!type) return references;
  const node = { id: 'new', type, x: 0, y: 0 };
  const slots = slotsOfNode(node, library).filter(fits);
  const { patch, spare } = deal({ nodes: [node], cables: [] }, slots, references, library);
  placeNode(type, target.point, patch.nodes[0].params);
  return spare;
}

function announceKept(references: readonly string[]): void {
  if (references.length === 0) return;
  const verb = references.length === 1 ? 'is' : 'are';
  notices.post({ tone: 'info', text: `${nameFiles(references)} ${verb} in the library.` });
}

/** It outlives the call, because some browsers drop the answer to an input that nothing holds. */
const chooser = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
chooser.onchange = () => notices.attempt(() => receive([...(chooser.files ?? [])]));

/** Must be called from a click or a key press. */
export function chooseFiles(): void {
  chooser.value = '';
  chooser.click();
}

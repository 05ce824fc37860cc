// What the share dialog can offer: the open patch, or a model that it has trained.

import { library } from '../../../nodes/index.ts';
import type { Asset } from '../../engine/nodes/ports.ts';
import { writeAsset } from '../../formats/assets.ts';
import type { Parcel } from '../../patch/bundle.ts';
import { setControl } from '../../patch/edits.ts';
import { type Link, writeLink } from '../../patch/link.ts';
import type { Patch } from '../../patch/patch.ts';
import { libraryReference, safeFileName } from '../../patch/references.ts';
import { autosave } from '../autosave/autosave.ts';
import { typing } from '../state/app.ts';
import { loadShipped } from '../state/shipped.ts';
import { type Product, productOf } from './results.ts';
import { pack } from './saving.ts';

/** The patch that a shared model arrives in. */
const MODEL_PLAYER = 'thesis/cross-synthesis';

export interface Offer {
  readonly title: string;
  readonly parcel: Parcel;
  /** Undefined if the patch alone is too large for one. */
  readonly link: Link | undefined;
  readonly missing: readonly string[];
}

export async function offerPatch(): Promise<Offer> {
  const parcel = await pack(typing.patch);
  return { title: autosave.title, parcel, link: writeLink(parcel), missing: parcel.missing };
}

/** The model alone, without its recordings, in a patch that plays it. */
export async function offerModel(title: string, model: Asset): Promise<Offer> {
  const { bytes, extension } = writeAsset(model);
  const reference = libraryReference(safeFileName(title + extension), bytes);
  const patch = {
    ...setControl(await loadShipped(MODEL_PLAYER), 'model', reference),
    title,
    about: `A violin tune comes out as ${title}. Sing into it, or drop in a recording.`,
  };
  const parcel = { patch, files: new Map([[reference, bytes]]) };
  return { title, parcel, link: writeLink(parcel), missing: [] };
}

/** The instruments that a patch and its subpatches train, whether or not they are ready. */
export function instrumentsOf({ nodes }: Patch, path: readonly string[] = []): Product[] {
  return nodes.flatMap((node) => {
    if (node.patch) return instrumentsOf(node.patch, [...path, node.id]);
    const makesModel = Object.values(library.get(node.type)?.outlets ?? {}).some(
      (outlet) => outlet.family === 'asset' && outlet.carries === 'model',
    );
    // One that only passes a model on has no job.
    const product = makesModel && !node.bypass ? productOf(node, path) : undefined;
    return product?.results.every(([, { kind }]) => kind === 'model') ? product : [];
  });
}

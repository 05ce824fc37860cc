// Puts files of the library where the user aimed them.
import { library } from '../../../nodes/index.ts';
import { editAt, subpatchAt } from '../../patch/edits.ts';
import { findNode, type Patch } from '../../patch/patch.ts';
import { placeNode } from '../canvas/index.ts';
import type { Point } from '../canvas/layout/geometry.ts';
import { workspace } from '../state/app.ts';
import type { Change } from '../state/workspace.ts';
import { deal, holderOf, type Slot, slotsOfNode, slotsOfPatch } from './asset-slots.ts';
import { announceKept } from './saving.ts';
import { unmuteStandIns } from './stand-ins.ts';

/** Where something was dropped: on which box of the visible patch, and at which point of the window. */
export interface Target {
  readonly node?: string;
  readonly point?: Point;
}

export interface Arrival {
  readonly reference: string;
  readonly kind: string;
}

/** These lie beside recordings as notes on them, and are no use in a box of their own then. */
const COMPANIONS = ['table', 'dataset'];

/** A target, with the patch that was in view. By the time that a long file is read, the user may be elsewhere. */
export class Destination {
  private readonly opened = workspace.opened;
  private readonly path = workspace.path;

  constructor(private readonly target: Target = {}) {}

  /** Undefined once another patch has taken its place. One that waits behind a help patch is still there. */
  private get whole(): Patch | undefined {
    return [workspace, workspace.own].find(({ opened }) => opened === this.opened)?.patch;
  }

  private get isInView(): boolean {
    return workspace.opened === this.opened && workspace.path.join() === this.path.join();
  }

  /** Those of the box that was aimed at. */
  get slots(): Slot[] {
    const patch = this.whole && subpatchAt(this.whole, this.path);
    const node = patch && findNode(patch, this.target.node ?? '');
    return node ? slotsOfNode(node, library) : [];
  }

  edit(change: Change): void {
    if (workspace.opened === this.opened) workspace.editWhole(change);
    else if (this.whole) workspace.editOwn(change);
  }

  /** Gives assets to the box, or else to the patch's controls, or else to a new box. */
  place(arrivals: readonly Arrival[]): void {
    const kinds = [...new Set(arrivals.map(({ kind }) => kind))];
    const takenByBox = kinds.filter((kind) => this.slots.some(({ spec }) => spec.carries === kind));
    const spare = kinds.flatMap((kind) => {
      const references = arrivals
        .filter((arrival) => arrival.kind === kind)
        .map(({ reference }) => reference);
      if (takenByBox.length > 0 && !takenByBox.includes(kind)) return references;
      return this.placeKind(kind, references, kinds.length === 1 || !COMPANIONS.includes(kind));
    });
    unmuteStandIns(arrivals.map(({ reference }) => reference));
    announceKept(spare);
  }

  /** Gives back those that found no place. */
  private placeKind(kind: string, references: string[], mayAddBox: boolean): string[] {
    const { whole } = this;
    if (!whole) return references;
    const fits = ({ spec }: Slot): boolean => spec.carries === kind;
    const onBox = this.slots.filter(fits);
    const [path, slots] =
      onBox.length > 0 ? [this.path, onBox] : [[], slotsOfPatch(whole, library).filter(fits)];
    if (slots.length > 0) {
      const { patch, spare } = deal(subpatchAt(whole, path) as Patch, slots, references, library);
      this.edit((before) => editAt(before, path, () => patch));
      return spare;
    }
    const type = holderOf(kind, library);
    if (!type || !mayAddBox || !this.isInView) return references;
    const node = { id: 'new', type, x: 0, y: 0 };
    const ownSlots = slotsOfNode(node, library).filter(fits);
    const { patch, spare } = deal({ nodes: [node], cables: [] }, ownSlots, references, library);
    placeNode(type, this.target.point, patch.nodes[0].params);
    return spare;
  }
}

import { library } from '../../../nodes/index.ts';
import { Store } from '../../browser/store.ts';
import type { Address } from '../../patch/address.ts';
import type { Cable } from '../../patch/patch.ts';
import { shiftNodes } from '../../patch/positions.ts';
import { workspace } from '../state/app.ts';
import type { Point, Rect } from './layout/geometry.ts';
import type { Port } from './layout/ports.ts';
import { Scene, type Wire } from './layout/scene.ts';

/** A cable with one end in the user's hand. */
export interface LooseCable {
  readonly anchor: Port;
  readonly end: Point;
  /** The cable that was pulled out to make it. */
  readonly lifted?: Wire;
  /** The box that it has unfolded. */
  readonly near?: string;
  /** Whether its end lies on any box but a comment. */
  readonly isOnBox?: boolean;
  /** Where it would land, and why it may not. */
  readonly target?: Port;
  readonly refusal?: string;
}

/** What the typing box is open for. */
export interface Question {
  /** Where a new node would go. */
  readonly at: Point;
  /** A port to wire it to. */
  readonly anchor?: Port;
  /** Whether the ports of the patch are offered too. */
  readonly offersPorts?: boolean;
  /** A cable to lead through it. */
  readonly cable?: Cable;
  /** A node that it replaces. */
  readonly replaces?: string;
}

/** An open context menu. */
export interface Menu {
  /** In the window's pixels. */
  readonly at: Point;
  readonly on: 'ground' | 'box' | 'boxes' | 'port' | 'cable';
  readonly port?: Port;
  /** What gets the focus back. */
  readonly from: HTMLElement | null;
}

/** What the canvas shows besides the patch. None of it is saved or undone. */
class CanvasView extends Store {
  /** The id of the selected cable. */
  cable: string | undefined;
  /** The cable or port under the pointer or the focus. */
  pointedWire: { readonly id: string; readonly at: Point } | undefined;
  pointedPort: Port | undefined;
  /** The box last under the pointer. It stays mounted, so that it can be dragged from a crowd or out of view. */
  pointedBox: string | undefined;
  /** How far the selection has been dragged. The patch changes once, when it is let go. */
  shift: Point | undefined;
  /** The id of the cable that the dragged box would be put into. */
  insertion: string | undefined;
  loose: LooseCable | undefined;
  marquee: Rect | undefined;
  question: Question | undefined;
  menu: Menu | undefined;
  /** The box whose label or comment is being written. */
  writing: string | undefined;
  unfolded: ReadonlySet<string> = new Set();
  highlighted: ReadonlySet<string> = new Set();
  /** The outlet that is heard alone. */
  soloed: Address | undefined;
  /** For screen readers. */
  announcement = '';
  private latest: { scene: Scene; patch: unknown; shift: unknown } | undefined;

  get scene(): Scene {
    const { shift, latest } = this;
    const patch = workspace.visible;
    if (latest?.patch === patch && latest.shift === shift) return latest.scene;
    const shown = shift ? shiftNodes(patch, workspace.selection, shift) : patch;
    const scene = new Scene(shown, library, latest?.scene, shift !== undefined);
    this.latest = { scene, patch, shift };
    return scene;
  }

  get selectedWire(): Wire | undefined {
    return this.cable === undefined ? undefined : this.scene.wires.get(this.cable);
  }

  set(changes: Partial<Omit<CanvasView, keyof Store | 'set' | 'forget' | 'scene' | 'selectedWire'>>): void {
    Object.assign(this, changes);
    this.changed();
  }

  /** For another patch, whose ids mean other things. */
  forget(): void {
    this.cable = this.pointedWire = this.pointedPort = this.loose = this.question = this.writing = undefined;
    this.set({ unfolded: new Set(), menu: undefined, shift: undefined, marquee: undefined });
  }
}

export const view = new CanvasView();

/** Either boxes or a cable are selected, never both. */
export function selectWire(id: string): void {
  workspace.select([]);
  view.set({ cable: id });
}

export function selectNodes(ids: Iterable<string>): void {
  view.set({ cable: undefined });
  workspace.select(ids);
}

export const announce = (announcement: string): void => view.set({ announcement });

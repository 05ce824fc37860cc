import { Store } from '../../browser/store.ts';
import type { Seconds } from '../../dsp/core/units.ts';
import { leafOf } from '../../engine/compile/ids.ts';
import { editAt, subpatchAt } from '../../patch/edits.ts';
import { EMPTY_PATCH, findNode, type Patch, type PatchNode } from '../../patch/patch.ts';

const UNDO_STEPS = 500;

export type Change = (patch: Patch) => Patch;

export interface EditOptions {
  /** Edits with the same gesture name, one after another, are one step of undo until `endGesture`. */
  readonly gesture?: string;
  /** How long the numbers that change take to arrive. */
  readonly glide?: Seconds;
}

/** All that a visit sets aside. */
interface Home extends Pick<Workspace, 'patch' | 'path' | 'selection' | 'opened'> {
  readonly past: Patch[];
  readonly future: Patch[];
}

const withStep = (past: readonly Patch[], patch: Patch): Patch[] => [...past.slice(1 - UNDO_STEPS), patch];

/** The open patch, its undo history, and where the user is in it. */
export class Workspace extends Store {
  /** The whole patch. */
  patch: Patch = EMPTY_PATCH;
  /** The ids of the subpatches that the user has stepped into, outermost first. */
  path: readonly string[] = [];
  /** Ids of nodes in the visible patch. */
  selection: ReadonlySet<string> = new Set();
  /** Numbers the patches opened, so that a view can tell a new patch from an edit. One that is come back to has its old number. */
  opened = 0;
  /** The type of node whose help patch is being visited, and the user's own patch, which waits meanwhile. */
  topic: string | undefined;
  home: Home | undefined;
  /** That of the latest change. */
  glide: Seconds | undefined;
  private openings = 0;
  private past: Patch[] = [];
  private future: Patch[] = [];
  private gesture: string | undefined;
  private collected: Change[] | undefined;

  /** The user's own patch and its number, whether or not a help patch is being visited. */
  get own(): Pick<Workspace, 'patch' | 'opened'> {
    return this.home ?? this;
  }

  /** The patch or subpatch on the canvas. */
  get visible(): Patch {
    return subpatchAt(this.patch, this.path) ?? this.patch;
  }

  /** Undefined unless exactly one is selected. */
  get selectedNode(): PatchNode | undefined {
    return this.selection.size === 1 ? findNode(this.visible, [...this.selection][0]) : undefined;
  }

  get canUndo(): boolean {
    return this.past.length > 0;
  }

  get canRedo(): boolean {
    return this.future.length > 0;
  }

  /** The id that the engine knows a visible node by. */
  engineId(id: string): string {
    return [...this.path, id].join('/');
  }

  /** The node that the engine knows by this id, at any depth. */
  nodeAt(engineId: string): PatchNode | undefined {
    const holder = subpatchAt(this.patch, engineId.split('/').slice(0, -1));
    return holder && findNode(holder, leafOf(engineId));
  }

  open(patch: Patch): void {
    this.home = this.topic = undefined;
    this.begin(patch);
  }

  /** Opens a help patch for a while. From one help patch to the next, the way back stays the same. */
  visit(help: Patch, topic: string): void {
    const { patch, path, selection, opened, past, future } = this;
    this.home ??= { patch, path, selection, opened, past, future };
    this.topic = topic;
    this.begin(help);
  }

  /** Ends any visit. */
  comeBack(): void {
    if (!this.home) return;
    Object.assign(this, this.home, { home: undefined, topic: undefined });
    this.show(this.patch);
  }

  /** Edits the visible patch. */
  edit(change: Change, options?: EditOptions): void {
    this.editAt(this.path, change, options);
  }

  /** Edits the subpatch at a path, which need not be the visible one. */
  editAt(path: readonly string[], change: Change, options?: EditOptions): void {
    this.editWhole((patch) => editAt(patch, path, change), options);
  }

  editWhole(change: Change, options: EditOptions = {}): void {
    if (this.collected) return void this.collected.push(change);
    const edited = change(this.patch);
    if (edited === this.patch) return;
    if (!options.gesture || options.gesture !== this.gesture) this.past = withStep(this.past, this.patch);
    this.future = [];
    this.show(edited, options);
  }

  /** Edits the user's own patch, even while it waits behind a help patch. */
  editOwn(change: Change): void {
    const { home } = this;
    if (!home) return void this.editWhole(change);
    const patch = change(home.patch);
    if (patch === home.patch) return;
    this.home = { ...home, patch, past: withStep(home.past, home.patch), future: [] };
    this.changed();
  }

  /** Takes in a change that is no edit, as a cue's is. It is made all through the history, so undo leaves it alone. */
  follow(opened: number, change: Change, glide?: Seconds): void {
    const changed = ({ patch, past, future }: Pick<Home, 'patch' | 'past' | 'future'>): Partial<Home> => ({
      patch: change(patch),
      past: past.map(change),
      future: future.map(change),
    });
    const { patch, past, future, home } = this;
    if (opened === this.opened) Object.assign(this, changed({ patch, past, future }), { glide });
    else if (opened === home?.opened) this.home = { ...home, ...changed(home) };
    this.changed();
  }

  /** The edits that an action asks for, none of which is made. */
  collect(action: () => void): Change[] {
    const changes: Change[] = [];
    this.collected = changes;
    try {
      action();
    } finally {
      this.collected = undefined;
    }
    return changes;
  }

  endGesture(): void {
    this.gesture = undefined;
  }

  undo(): void {
    this.travel(this.past, this.future);
  }

  redo(): void {
    this.travel(this.future, this.past);
  }

  select(ids: Iterable<string>): void {
    this.selection = new Set(ids);
    this.changed();
  }

  goTo(path: readonly string[]): void {
    this.path = path;
    this.select([]);
  }

  private begin(patch: Patch): void {
    this.past = [];
    this.future = [];
    this.path = [];
    this.selection = new Set();
    this.opened = ++this.openings;
    this.show(patch);
  }

  private travel(from: Patch[], to: Patch[]): void {
    const patch = from.pop();
    if (!patch) return;
    to.push(this.patch);
    this.show(patch);
  }

  private show(patch: Patch, { gesture, glide }: EditOptions = {}): void {
    this.patch = patch;
    this.gesture = gesture;
    this.glide = glide;
    while (!subpatchAt(patch, this.path)) this.path = this.path.slice(0, -1);
    const staying = [...this.selection].filter((id) => findNode(this.visible, id));
    if (staying.length < this.selection.size) this.selection = new Set(staying);
    this.changed();
  }
}

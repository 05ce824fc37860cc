import { Store } from '../../browser/store.ts';
import type { Patch } from '../../patch/patch.ts';
import type { Change, Workspace } from './workspace.ts';

interface Unfinished {
  readonly field: Element;
  readonly opened: number;
  readonly changes: readonly Change[];
}

/** Text in a field that the patch has not taken yet. It is saved, but neither heard nor a step of undo. */
export class Typing extends Store {
  private unfinished: Unfinished | undefined;
  private applied: { before: Patch; after: Patch } | undefined;

  constructor(private readonly workspace: Workspace) {
    super();
  }

  /** The open patch as it would be if the field were left now. */
  get patch(): Patch {
    const { patch, opened } = this.workspace;
    const { unfinished } = this;
    if (unfinished?.opened !== opened || !unfinished.field.isConnected) return patch;
    if (this.applied?.before !== patch)
      this.applied = {
        before: patch,
        after: unfinished.changes.reduce((edited, change) => change(edited), patch),
      };
    return this.applied.after;
  }

  isIn(field: Element): boolean {
    return this.unfinished?.field === field;
  }

  /** For a field's `input` event. `commit` makes the edits that leaving the field would, and does nothing else. */
  note({ target }: Event, commit: (text: string) => void): void {
    const field = target as HTMLInputElement;
    const { workspace } = this;
    field.addEventListener('focusout', this.end);
    this.set({ field, opened: workspace.opened, changes: workspace.collect(() => commit(field.value)) });
  }

  /** The text has been taken or dropped. */
  readonly end = (): void => {
    if (this.unfinished) this.set(undefined);
  };

  private set(unfinished: Unfinished | undefined): void {
    this.unfinished = unfinished;
    this.applied = undefined;
    this.changed();
  }
}

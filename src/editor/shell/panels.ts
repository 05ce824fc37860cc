import type { TemplateResult } from 'lit';
import type { IconNode } from 'lucide';
import { Store } from '../../browser/store.ts';
import { performMode } from '../perform/mode.ts';
import { addCommands } from '../state/commands.ts';
import { recall, remember } from './preferences.ts';

/** A panel at the left of the canvas. */
export interface Panel {
  readonly id: string;
  /** One word, for its button on the rail. */
  readonly title: string;
  readonly icon: IconNode;
  /** In pixels, if it needs more than the usual. */
  readonly width?: number;
  readonly keys?: readonly string[];
  /** It scrolls if it is too tall. An element with a `focus` method is given the focus when the user opens it. */
  render(): TemplateResult;
}

const wantsInspector = (): boolean => recall('inspector') !== 'hidden' && innerWidth >= 760;

/** What stands beside the canvas: one of the panels at the left, and the inspector at the right. */
class Panels extends Store {
  all: readonly Panel[] = [];
  open: Panel | undefined;
  showsInspector = wantsInspector();
  private isLent = false;

  /** Gives the panel a button on the rail and an entry in the View menu. */
  add(panel: Panel): void {
    const { id, title, icon, keys } = panel;
    this.all = [...this.all, panel];
    addCommands('View', {
      id: `panel.${id}`,
      title: `${title} panel`,
      icon,
      keys,
      run: () => this.toggle(id),
    });
    this.changed();
  }

  /** Opens a panel, or with no id closes the one that is open. */
  show(id?: string): void {
    this.open = this.all.find((panel) => panel.id === id);
    if (this.open) performMode.set(false);
    this.changed();
  }

  toggle(id: string): void {
    this.show(this.open?.id === id && !performMode.isOn ? undefined : id);
  }

  /** Hides the inspector for a while, without making that the user's preference. */
  lendInspectorsRoom(isLent: boolean): void {
    if (!isLent && !this.isLent) return;
    this.isLent = isLent;
    this.showsInspector = !isLent && wantsInspector();
    this.changed();
  }

  toggleInspector(): void {
    this.showsInspector = !this.showsInspector;
    remember('inspector', this.showsInspector ? 'shown' : 'hidden');
    this.changed();
  }
}

export const panels = new Panels();

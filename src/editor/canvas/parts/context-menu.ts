import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property, query } from 'lit/decorators.js';
import { icon } from '../../icon.ts';
import { isEnabled, runCommand } from '../../shell/dispatch.ts';
import { showShortcut } from '../../shell/shortcuts.ts';
import { type Command, commands } from '../../state/commands.ts';
import { ARROWS } from '../../widgets/gestures.ts';
import { type Menu, view } from '../view.ts';
import { CanvasPart } from './part.ts';

const INSET = 6;

/** The ids of the commands for each thing, in sections. Those that cannot run are left out. */
const SECTIONS: Record<Menu['on'], readonly (readonly string[])[]> = {
  ground: [
    ['new-node', 'paste', 'select-all'],
    ['arrange', 'zoom-fit', 'leave-subpatch'],
  ],
  box: [
    ['help.node', 'help.reference'],
    ['open-subpatch', 'rename', 'retype', 'all-ports', 'bypass', 'solo'],
    ['cut', 'copy', 'duplicate', 'unplug', 'delete'],
    ['fold', 'unfold', 'file.keep', 'file.export-result'],
  ],
  boxes: [
    ['cut', 'copy', 'duplicate', 'bypass', 'unplug', 'delete'],
    ['arrange', 'align-left', 'align-top', 'spread-across', 'spread-down'],
    ['fold', 'unfold'],
  ],
  port: [['wire', 'expose', 'solo', 'unplug']],
  cable: [['insert', 'solo', 'delete']],
};

@customElement('tb-context-menu')
export class ContextMenu extends CanvasPart {
  @property({ attribute: false }) menu!: Menu;
  @query('[role=menu]') private list!: HTMLElement;

  protected override firstUpdated(): void {
    const { list } = this;
    const { x, y } = this.menu.at;
    list.showPopover();
    list.style.left = `${Math.max(INSET, Math.min(x, innerWidth - list.offsetWidth - INSET))}px`;
    list.style.top = `${Math.max(INSET, Math.min(y, innerHeight - list.offsetHeight - INSET))}px`;
    list.focus({ preventScroll: true });
  }

  override render(): TemplateResult {
    const sections = SECTIONS[this.menu.on]
      .map((ids) => ids.flatMap((id) => commands.get(id) ?? []).filter(isEnabled))
      .filter((section) => section.length > 0);
    return html`<div popover="manual" role="menu" aria-label="Actions" tabindex="-1" @keydown=${this.onKey}
      @focusout=${this.onLeave} @contextmenu=${(event: Event) => event.preventDefault()}>
      ${sections.map((section, i) => [i > 0 ? html`<hr />` : nothing, ...section.map((command) => this.item(command))])}
    </div>`;
  }

  private item(command: Command): TemplateResult {
    const [shortcut] = command.keys ?? [];
    // Safari gives a pressed button no focus, which would close the menu before the click.
    return html`<button role="menuitem" tabindex="-1" @mousedown=${(event: Event) => event.preventDefault()}
      @click=${() => this.choose(command)}>
      ${command.icon && icon(command.icon)}<span>${command.title}</span>
      <small aria-hidden="true">${shortcut && showShortcut(shortcut)}</small>
    </button>`;
  }

  /** The command runs while the menu still says which port it is for. */
  private choose(command: Command): void {
    this.menu.from?.focus({ preventScroll: true });
    void runCommand(command.id);
    view.set({ menu: undefined });
  }

  private close(): void {
    this.menu.from?.focus({ preventScroll: true });
    view.set({ menu: undefined });
  }

  private onLeave({ relatedTarget }: FocusEvent): void {
    if (this.contains(relatedTarget as Node | null)) return;
    queueMicrotask(() => view.menu === this.menu && view.set({ menu: undefined }));
  }

  private onKey(event: KeyboardEvent): void {
    const items = [...this.querySelectorAll('button')];
    const index = items.indexOf(event.target as HTMLButtonElement);
    const up = ARROWS[event.key]?.[1];
    if (up) items.at((index < 0 ? Math.min(0, -up) : index - up) % items.length)?.focus();
    else if (event.key === 'Escape' || event.key === 'Tab') this.close();
    else return;
    event.preventDefault();
  }
}

import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { icon } from '../icon.ts';
import { workspace } from '../state/app.ts';
import type { Command } from '../state/commands.ts';
import { watches } from '../state/watch.ts';
import { Component, type Unsubscribe } from '../widgets/component.ts';
import { ARROWS, focusedElement } from '../widgets/gestures.ts';
import { commandsIn, GROUPS, isEnabled, runCommand } from './dispatch.ts';
import { showShortcut } from './shortcuts.ts';

type Group = Command['group'];

/** The menu bar: one menu for each group of commands. */
@customElement('tb-menus')
@watches(workspace)
export class Menus extends Component {
  static override styles = css`
    [role='menubar'] {
      display: flex;
    }
    .holder {
      position: relative;
    }
    .top {
      padding: 0 9px;
      font-weight: 450;
    }
    button.top[aria-expanded='true'] {
      background: var(--hover);
    }
    [role='menu'] {
      position: absolute;
      top: calc(100% + 4px);
      z-index: 20;
      min-width: 240px;
      max-height: calc(100dvh - 64px);
      padding: 5px;
      overflow: auto;
      border: 1px solid var(--line);
      border-radius: var(--radius);
      outline: none;
      background: var(--box);
      box-shadow: var(--shadow);
    }
    [role='menu'] button {
      display: grid;
      grid-template-columns: 18px 1fr auto;
      gap: 8px;
      width: 100%;
      padding: 0 8px;
      font-weight: 400;
      text-align: left;
      outline-offset: -2px;
    }
    .shape {
      display: flex;
      color: var(--text-soft);
    }
    kbd {
      padding-left: 20px;
    }
  `;

  @state() private open: Group | undefined;
  /** The title that Tab stops at. */
  @state() private current: Group | undefined;
  /** Where the focus was before the pointer came to the menus, so that a command finds it there again. */
  private cameFrom: HTMLElement | undefined;

  private get groups(): Group[] {
    return GROUPS.filter((group) => commandsIn(group).length > 0);
  }

  override render(): TemplateResult {
    const { groups } = this;
    const title = (group: Group): TemplateResult => html`<div class="holder" role="none">
      <button class="quiet top" role="menuitem" aria-haspopup="menu" aria-expanded=${this.open === group} data-group=${group}
        tabindex=${group === (this.current ?? groups[0]) ? 0 : -1} @mousedown=${this.keepFocus}
        @focus=${() => {
          this.current = group;
        }}
        @click=${({ detail }: MouseEvent) => (this.open === group ? this.close() : this.show(group, detail === 0))}
        @pointerenter=${({ pointerType }: PointerEvent) => this.open && pointerType === 'mouse' && this.show(group, false)}>${group}</button>
      ${this.open === group ? html`<div role="menu" tabindex="-1" aria-label=${group}>${commandsIn(group).map((command) => this.item(command))}</div>` : nothing}
    </div>`;
    return html`<div role="menubar" aria-label="Menus" @keydown=${this.key} @focusout=${this.left}>${groups.map(title)}</div>`;
  }

  protected override subscribe(): Unsubscribe[] {
    const pressed = (event: Event): void => {
      if (!event.composedPath().includes(this)) this.open = undefined;
    };
    addEventListener('pointerdown', pressed, { capture: true });
    return [() => removeEventListener('pointerdown', pressed, { capture: true })];
  }

  private item(command: Command): TemplateResult {
    const choose = (): void => {
      this.close();
      void runCommand(command.id);
    };
    return html`<button class="quiet" role="menuitem" tabindex="-1" ?disabled=${!isEnabled(command)} @click=${choose}>
      <span class="shape">${command.icon && icon(command.icon)}</span>${command.title}
      <kbd aria-hidden="true">${command.keys?.[0] && showShortcut(command.keys[0])}</kbd>
    </button>`;
  }

  private keepFocus(event: Event): void {
    event.preventDefault();
    if (this.open) return;
    const active = focusedElement();
    this.cameFrom = active instanceof HTMLElement ? active : undefined;
  }

  private focusTitle(group: Group | undefined): void {
    this.renderRoot.querySelector<HTMLElement>(`[data-group=${group}]`)?.focus();
  }

  private async show(group: Group, byKey: boolean): Promise<void> {
    // The old menu's going would otherwise count as the focus leaving.
    this.focusTitle(group);
    this.open = group;
    await this.focusPart(byKey ? '[role=menu] :enabled' : '[role=menu]');
  }

  private close(): void {
    if (this.cameFrom) this.cameFrom.focus({ preventScroll: true });
    else this.focusTitle(this.open);
    this.cameFrom = undefined;
    this.open = undefined;
  }

  private left({ relatedTarget }: FocusEvent): void {
    if (relatedTarget && !this.renderRoot.contains(relatedTarget as Node)) this.open = undefined;
  }

  private key(event: KeyboardEvent): void {
    const [across, up] = ARROWS[event.key] ?? [0, 0];
    const { groups, open } = this;
    const group = groups.at((groups.indexOf(this.current ?? groups[0]) + across) % groups.length) as Group;
    const items = [...this.renderRoot.querySelectorAll<HTMLElement>('[role=menu] :enabled')];
    const index = items.indexOf(event.target as HTMLElement);
    if (event.key === 'Escape' && open) this.close();
    else if ((across && open) || (up && !open)) void this.show(group, true);
    else if (across) this.focusTitle(group);
    else if (up) items.at(index < 0 && up > 0 ? -1 : (index - up) % items.length)?.focus();
    else if (open && (event.key === 'Home' || event.key === 'End'))
      items.at(event.key === 'Home' ? 0 : -1)?.focus();
    else return;
    event.preventDefault();
  }
}

// What the lists that can be searched have in common.
import { css, html, type TemplateResult } from 'lit';
import { Search } from 'lucide';
import { icon } from '../icon.ts';
import { notices } from '../state/app.ts';
import type { Dialog } from './dialog.ts';

export const searchStyles = css`
  .search {
    position: relative;
  }
  .search .icon {
    position: absolute;
    left: 9px;
    color: var(--text-soft);
  }
  .search input {
    padding-left: 30px;
  }
  .list {
    padding: 0 8px 12px;
    overflow: auto;
  }
`;

export const searchField = (label: string, typed: (text: string) => void): TemplateResult =>
  html`<div class="search row">
    ${icon(Search)}
    <input class="grow" type="search" aria-label=${label} placeholder="Search"
      @input=${({ target }: Event) => typed((target as HTMLInputElement).value.trim())} />
  </div>`;

/** For a large dialog with a list at its `side`, and what is chosen there in its `main`. */
export const browserStyles = [
  searchStyles,
  css`
    :host {
      display: grid;
      grid-template: minmax(0, 1fr) / 210px minmax(0, 1fr);
      gap: 24px;
      height: min(100dvh - 116px, 760px);
    }
    .side {
      display: grid;
      grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
      gap: 8px;
    }
    nav,
    .main {
      overflow: hidden auto;
      outline-offset: -2px;
    }
    .main {
      margin-right: -14px;
      padding-right: 14px;
    }
    nav button {
      display: flex;
      justify-content: space-between;
      width: 100%;
      padding: 0 8px;
      font-weight: 450;
      outline-offset: -2px;
    }
    nav button[aria-current='true'],
    nav button[aria-current='true']:hover:enabled {
      background: var(--accent-wash);
      color: var(--accent);
      font-weight: 600;
    }
    @media (width < 700px) {
      :host {
        grid-template: 150px minmax(0, 1fr) / minmax(0, 1fr);
        gap: 12px;
      }
    }
  `,
];

/** Closes the dialog that holds an element, and then acts on the editor behind it. */
export async function closeAnd(element: Element, action: () => unknown): Promise<void> {
  const dialog = element.closest('tb-dialog') as Dialog;
  dialog.open = false;
  await dialog.updateComplete;
  await notices.attempt(action);
}

import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { CANVAS_KEYS } from '../canvas/gestures/keys.ts';
import { Component } from '../widgets/component.ts';
import { commandsIn, GROUPS } from './dispatch.ts';
import { showShortcut } from './shortcuts.ts';

type Entry = readonly [title: string, keys: readonly string[]];

/** Keys that belong to a control, and so to no command. */
const OTHER_KEYS: Readonly<Record<string, readonly Entry[]>> = {
  Canvas: CANVAS_KEYS,
  'Sliders and plots': [
    ['Move a little', ['ArrowLeft', 'ArrowRight']],
    ['Move further', ['Shift+ArrowRight']],
    ['Go to an end', ['Home', 'End']],
  ],
  'Type to play': [
    ['White keys', ['A', 'S', 'D', '…']],
    ['Black keys', ['W', 'E', 'T', '…']],
    ['Octave down, up', ['Z', 'X']],
  ],
};

@customElement('tb-shortcut-sheet')
export class ShortcutSheet extends Component {
  static override styles = css`
    :host {
      columns: 280px;
      column-gap: 36px;
    }
    section {
      padding: 6px 0 10px;
      break-inside: avoid;
    }
    h3 {
      margin-bottom: 4px;
    }
    .row {
      gap: 4px;
      min-height: 25px;
    }
    kbd {
      min-width: 24px;
      padding: 0 6px;
      border: 1px solid var(--line);
      border-bottom-width: 2px;
      border-radius: 5px;
      background: var(--box);
      color: var(--text);
      text-align: center;
    }
  `;

  override render(): unknown {
    const groups = GROUPS.map((group): [string, Entry[]] => [
      group,
      commandsIn(group).flatMap(({ title, keys }): Entry[] =>
        keys?.length ? [[title, keys.slice(0, 2)]] : [],
      ),
    ]);
    const entry = ([title, keys]: Entry): TemplateResult =>
      html`<div class="row"><dt class="grow">${title}</dt><dd class="row">${keys.map((key) => html`<kbd>${showShortcut(key)}</kbd>`)}</dd></div>`;
    return [...groups, ...Object.entries(OTHER_KEYS)].map(([heading, entries]) =>
      entries.length > 0
        ? html`<section><h3>${heading}</h3><dl>${entries.map(entry)}</dl></section>`
        : nothing,
    );
  }
}

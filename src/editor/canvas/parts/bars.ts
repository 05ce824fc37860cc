// The canvas's own few buttons and notes, around its edge.
import { html, nothing, type TemplateResult } from 'lit';
import { ChevronRight, Headphones, type IconNode } from 'lucide';
import { icon } from '../../icon.ts';
import { notices, workspace } from '../../state/app.ts';
import { type Command, commands } from '../../state/commands.ts';
import { solo } from '../actions/cables.ts';
import { leaveTo } from '../actions/subpatches.ts';
import { view } from '../view.ts';

type Part = TemplateResult | typeof nothing;

function commandButton(id: string, text?: string): TemplateResult {
  const { title, icon: shape, keys, run } = commands.get(id) as Command;
  const name = text ? `${text}: ${title}` : title;
  return html`<button title="${title} (${keys?.[0]})" aria-label=${name} @click=${() => notices.attempt(run)}>
    ${text ?? icon(shape as IconNode)}
  </button>`;
}

export const viewBar = (zoom: number): TemplateResult =>
  html`<div class="bar zoom" role="group" aria-label="Canvas">
    ${commandButton('new-node')}${commandButton('arrange')}<i></i>${commandButton('zoom-out')}
    ${commandButton('zoom-actual', `${Math.round(zoom * 100)}%`)}${commandButton('zoom-in')}${commandButton('zoom-fit')}
  </div>`;

export function breadcrumb(): Part {
  const { patch, path } = workspace;
  if (path.length === 0) return nothing;
  const names = path.map((id, depth) => workspace.nodeAt(path.slice(0, depth + 1).join('/'))?.label ?? id);
  const steps = [patch.title ?? 'Patch', ...names.slice(0, -1)].map(
    (name, depth) => html`<button @click=${() => leaveTo(depth)}>${name}</button>${icon(ChevronRight)}`,
  );
  return html`<nav class="bar path" aria-label="Subpatches">${steps}<b aria-current="location">${names.at(-1)}</b></nav>`;
}

export const soloBar = (): Part =>
  view.soloed
    ? html`<div class="bar solo">
        ${icon(Headphones)}<span>Listening to <b>${view.soloed}</b> alone</span>
        <button @click=${() => solo(undefined)}>Hear all</button>
      </div>`
    : nothing;

export const invitation = (): Part =>
  workspace.visible.nodes.length === 0 && !view.question
    ? html`<p class="invitation">
        <b>Double-click, or press <kbd>N</kbd>, and type a node.</b>
        Try <code>osc~ 220</code>, then drag from its outlet to add <code>output~</code>.<br />Or press <kbd>G</kbd> for the gallery and the course.
      </p>`
    : nothing;

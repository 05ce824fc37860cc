import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { Plus, X } from 'lucide';
import { library } from '../../../nodes/index.ts';
import { isRecalled } from '../../engine/compile/controls.ts';
import { recallPreset } from '../../patch/edits.ts';
import type { Preset } from '../../patch/patch.ts';
import { icon } from '../icon.ts';
import { recall, remember } from '../shell/preferences.ts';
import { workspace } from '../state/app.ts';
import { watches } from '../state/watch.ts';
import { Component } from '../widgets/component.ts';
import { removePreset, storePreset } from './controls.ts';
import { performMode } from './mode.ts';

const GLIDES = [0, 0.2, 0.5, 1, 2, 5, 10, 30];

/** Stores the controls' values under a name, and goes back to them at once or in a glide. */
@customElement('tb-presets')
@watches(workspace, performMode)
export class Presets extends Component {
  static override styles = css`
    :host,
    .row {
      display: flex;
      flex-wrap: wrap;
      gap: 8px;
    }
    :host {
      justify-content: space-between;
    }
    li {
      display: flex;
      max-width: 100%;
    }
    li > :first-child {
      min-width: 0;
    }
    li > :not(:last-child) {
      border-radius: var(--radius-s) 0 0 var(--radius-s);
    }
    li > button.icon-only {
      width: 24px;
      border-left: 0;
      border-radius: 0 var(--radius-s) var(--radius-s) 0;
      font-size: var(--text-xs);
    }
    ul {
      max-width: 100%;
    }
    form {
      flex: 1 1 200px;
    }
    input {
      width: 8em;
    }
  `;

  @state() private isNaming = false;
  @state() private glide = GLIDES.find((glide) => String(glide) === recall('glide')) ?? 0;

  override render(): TemplateResult {
    const presets = workspace.visible.presets ?? [];
    return html`<ul class="row" aria-label="Presets">
        ${presets.map((preset) => this.chip(preset))}
        <li ?hidden=${this.isNaming}><button class="store" @click=${() => this.name(true)}>${icon(Plus)} Store a preset</button></li>
      </ul>
      ${this.isNaming ? this.form(presets) : nothing}
      <label class="row" title="How long the numbers take to reach a preset's values." ?hidden=${presets.length === 0}>
        <span class="soft">Glide</span>
        <select @change=${this.chooseGlide}>
          ${GLIDES.map((glide) => html`<option value=${glide} ?selected=${glide === this.glide}>${glide ? `${glide} s` : 'None'}</option>`)}
        </select>
      </label>`;
  }

  private chip(preset: Preset): TemplateResult {
    const go = (): void =>
      workspace.edit((patch) => recallPreset(patch, preset), { glide: this.glide || undefined });
    const remove = html`<button class="icon-only" aria-label="Delete ${preset.name}" title="Delete"
      @click=${() => workspace.edit((patch) => removePreset(patch, preset))}>${icon(X)}</button>`;
    return html`<li>
      <button aria-pressed=${isRecalled(workspace.visible, library, preset)} @click=${go}><span class="clip">${preset.name}</span></button>
      ${performMode.isOn ? nothing : remove}
    </li>`;
  }

  private form(presets: readonly Preset[]): TemplateResult {
    let number = presets.length + 1;
    while (presets.some(({ name }) => name === `Preset ${number}`)) number++;
    return html`<form class="row" @submit=${this.store} @keydown=${({ key }: KeyboardEvent) => key === 'Escape' && this.name(false)}>
      <input class="grow" aria-label="Preset name" title="The name of an existing preset replaces it." required value="Preset ${number}" />
      <button class="primary">Store</button>
      <button type="button" class="quiet icon-only" aria-label="Cancel" @click=${() => this.name(false)}>${icon(X)}</button>
    </form>`;
  }

  private async name(isNaming: boolean): Promise<void> {
    this.isNaming = isNaming;
    await this.focusPart(isNaming ? 'input' : '.store');
    this.renderRoot.querySelector('input')?.select();
  }

  private store(event: SubmitEvent): void {
    event.preventDefault();
    const name = this.renderRoot.querySelector('input')?.value.trim();
    if (name) workspace.edit((patch) => storePreset(patch, library, name));
    void this.name(false);
  }

  private chooseGlide({ target }: Event): void {
    this.glide = Number((target as HTMLSelectElement).value);
    remember('glide', String(this.glide));
  }
}

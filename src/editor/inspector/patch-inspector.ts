import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { Pencil } from 'lucide';
import { describeFault } from '../../engine/compile/fault.ts';
import { changeControl, withField } from '../../patch/edits.ts';
import type { Control, Patch } from '../../patch/patch.ts';
import { editWithin, renameControl } from '../../patch/subpatches.ts';
import { takenNames } from '../canvas/actions/nodes.ts';
import { icon } from '../icon.ts';
import { labelOf } from '../perform/control.ts';
import '../perform/presets.ts';
import { notices, player, workspace } from '../state/app.ts';
import { watches } from '../state/watch.ts';
import { Component } from '../widgets/component.ts';
import { titleOf } from '../widgets/format.ts';
import { textField } from './fields.ts';
import { inspectorStyles } from './styles.ts';

const CONTROL_NAME = /^[A-Za-z][\w-]*$/;

/** The visible patch as a whole: its title, controls and presets. */
@customElement('tb-patch-inspector')
@watches(workspace, player)
export class PatchInspector extends Component {
  static override styles = [
    inspectorStyles,
    css`
      .settings {
        display: grid;
        grid-template-columns: auto minmax(0, 1fr);
        align-items: center;
        gap: 6px 10px;
        padding: 10px;
        border: 1px solid var(--line);
        border-radius: var(--radius);
        font-size: var(--text-s);
      }
      .settings .row {
        grid-column: 1 / -1;
        justify-content: flex-end;
      }
      .comment {
        white-space: pre-wrap;
      }
      .advice {
        padding: 8px 10px;
        border-radius: var(--radius-s);
        background: var(--accent-wash);
      }
    `,
  ];

  /** The place in the list of the control whose settings are open. */
  @state() private opened: number | undefined;
  private readonly path = workspace.path;

  override render(): TemplateResult {
    const { title, about, nodes, controls = [], presets = [] } = workspace.visible;
    const setter = (key: 'title' | 'about') => (text: string) =>
      this.edit((patch) => withField(patch, key, text));
    // On the canvas, they may be too small to read.
    const comments = nodes.flatMap(({ type, params }) => (type === 'comment' && params?.text) || []);
    const isInner = this.path.length > 0;
    const faults = player.faults.filter(({ node }) => node === undefined);
    return html`<div class="part">
        ${textField({ label: 'Title', value: title, placeholder: isInner ? 'Subpatch' : 'Untitled patch', classes: 'plain title', set: setter('title') })}
        ${textField({ label: 'About', value: about, placeholder: isInner ? 'Say what it does.' : 'Say what to listen for.', classes: 'plain soft', set: setter('about') })}
        ${workspace.topic && comments.map((text) => html`<p class="comment advice">${text}</p>`)}
        ${faults.map((fault) => html`<p class="hint danger">${describeFault(fault)}</p>`)}
      </div>
      <div class="part">
        <h3>Controls</h3>
        ${controls.map((control, i) => this.control(control, i))}
        <p class="hint" ?hidden=${controls.length > 0}>Select a node, and pin a parameter to make it a control. ${isInner ? 'It is then a parameter of the box outside.' : 'Controls show here and in the perform view.'}</p>
      </div>
      ${controls.length + presets.length > 0 ? html`<div class="part"><h3>Presets</h3><tb-presets></tb-presets></div>` : nothing}
      ${isInner ? nothing : this.timing()}
      ${comments.length > 0 && !workspace.topic ? html`<div class="part"><h3>Comments</h3>${comments.map((text) => html`<p class="comment soft">${text}</p>`)}</div>` : nothing}`;
  }

  private timing(): TemplateResult {
    const isAligned = workspace.patch.align !== false;
    const toggle = (): void =>
      this.edit(({ align: _old, ...patch }) => (isAligned ? { ...patch, align: false } : patch));
    return html`<div class="part">
      <h3>Timing</h3>
      <label class="row">Line up paths
        <input type="checkbox" role="switch" .checked=${live(isAligned)} @change=${toggle} />
      </label>
      <p class="hint">${isAligned ? 'A dry sound waits for its own resynthesis, so the two are heard together.' : 'Each path is as early as it can be, so a dry sound comes before its resynthesis.'}</p>
    </div>`;
  }

  private edit(change: (patch: Patch) => Patch): void {
    workspace.editWhole((patch) => editWithin(patch, this.path, change));
  }

  /** In a subpatch, the control is a parameter of the box outside, whose cables and settings follow it. */
  private rename(control: Control, name: string): void {
    const box = this.path.at(-1);
    workspace.editAt(this.path.slice(0, -1), (outer) =>
      box
        ? renameControl(outer, box, control.name, name)
        : changeControl(outer, control.name, { ...control, name }),
    );
  }

  private control(control: Control, place: number): TemplateResult {
    const isOpen = this.opened === place;
    const toggle = (): void => {
      this.opened = isOpen ? undefined : place;
    };
    return html`<tb-control .control=${control}>
        <button class="tool" aria-label="Settings of ${labelOf(control)}" title="Rename or remove" aria-expanded=${isOpen} @click=${toggle}>${icon(Pencil)}</button>
      </tb-control>
      ${isOpen ? this.settings(control) : nothing}`;
  }

  private settings(control: Control): TemplateResult {
    const change = (changed: Control | undefined): void => {
      if (!changed) this.opened = undefined;
      this.edit((patch) => changeControl(patch, control.name, changed));
    };
    const rename = (name: string): void => {
      if (takenNames().includes(name))
        notices.warn(`Another control, port or parameter is called "${name}". Choose another name.`);
      else if (CONTROL_NAME.test(name)) this.rename(control, name);
      else notices.warn('A name starts with a letter, and has only letters, digits, "-" and "_".');
    };
    return html`<div class="settings">
      <span class="soft">Label</span>
      ${textField({ label: 'Control label', value: control.label, placeholder: titleOf(control.name), set: (label) => change(withField(control, 'label', label)) })}
      <span class="soft" title="What presets and the command line call it.">Name</span>
      ${textField({ label: 'Control name', value: control.name, placeholder: '', refuses: true, set: rename })}
      <span class="soft">Sets</span>
      <p>${control.targets.join(', ')}</p>
      <div class="row">
        <button ?hidden=${!control.midi} @click=${() => change(withField(control, 'midi', undefined))}>Forget MIDI</button>
        <button class="danger" @click=${() => change(undefined)}>Remove control</button>
      </div>
    </div>`;
  }
}

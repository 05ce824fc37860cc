import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { Cable } from 'lucide';
import { library } from '../../../nodes/index.ts';
import { setControl } from '../../patch/edits.ts';
import type { Control, ParamValue } from '../../patch/patch.ts';
import { icon } from '../icon.ts';
import { notices, workspace } from '../state/app.ts';
import { watches } from '../state/watch.ts';
import { titleOf } from '../widgets/format.ts';
import '../widgets/param.ts';
import { Component } from '../widgets/component.ts';
import { toolStyles } from '../widgets/styles.ts';
import { isSetByCable, playable } from './controls.ts';
import { midiLearn, valueFromMidi } from './midi-learn.ts';
import { performMode } from './mode.ts';

export const labelOf = ({ label, name }: Control): string => label ?? titleOf(name);

/** One control of the visible patch, with MIDI learn. More buttons go in its slot. */
@customElement('tb-control')
@watches(workspace, midiLearn)
export class ControlView extends Component {
  static override styles = [
    toolStyles,
    css`
      button.bound {
        width: auto;
        padding: 0 5px;
        font-size: var(--text-xs);
      }
    `,
  ];

  @property({ attribute: false }) control!: Control;

  override render(): TemplateResult {
    const { name, targets } = this.control;
    const patch = workspace.visible;
    const found = playable(patch, library, name);
    if (!found) return html`<p class="row soft">${labelOf(this.control)} sets nothing. <slot></slot></p>`;
    const { path } = workspace;
    const set = (value: ParamValue): void =>
      workspace.editAt(path, (edited) => setControl(edited, name, value), { gesture: `control ${name}` });
    const canLearn = path.length === 0 && valueFromMidi(found.spec, 0) !== undefined;
    return html`<tb-param .label=${labelOf(this.control)} .spec=${found.spec} .value=${found.value} .set=${set} .large=${performMode.isOn}
        .cabled=${targets.every((target) => isSetByCable(patch, library, target, found.spec))}>
        ${canLearn ? this.learnButton() : nothing}<slot></slot>
      </tb-param>
      ${midiLearn.learning === name ? html`<p class="hint" role="status">Move a knob or fader on your MIDI device.</p>` : nothing}`;
  }

  private learnButton(): TemplateResult {
    const { name, midi } = this.control;
    const isLearning = midiLearn.learning === name;
    return html`<button class="tool ${midi ? 'bound shown' : ''}" aria-pressed=${isLearning}
      aria-label="MIDI learn for ${labelOf(this.control)}${midi ? `, now CC ${midi.controller}` : ''}"
      title=${midi ? `Controller ${midi.controller} on channel ${midi.channel}. Click to learn another.` : 'MIDI learn'}
      @click=${() => notices.attempt(() => midiLearn.learn(isLearning ? undefined : name))}>
      ${midi ? `CC ${midi.controller}` : icon(Cable)}
    </button>`;
  }
}

import { css, html, nothing, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { Pin } from 'lucide';
import { library } from '../../../nodes/index.ts';
import { shapeOf } from '../../engine/compile/wiring.ts';
import type { Shape } from '../../engine/nodes/node.ts';
import type { OutletSpec } from '../../engine/nodes/ports.ts';
import { contentsOf } from '../../engine/nodes/reference.ts';
import { addressOf } from '../../patch/address.ts';
import { setControl, updateNode, withField } from '../../patch/edits.ts';
import type { ParamValue, PatchNode } from '../../patch/patch.ts';
import { editVisible } from '../canvas/actions/nodes.ts';
import { helpButton } from '../help/help-button.ts';
import { icon } from '../icon.ts';
import '../files/node-export.ts';
import { addControl, controlAt, isSetByCable, playable, releaseControl } from '../perform/controls.ts';
import { chosenDisplay } from '../plots/displays.ts';
import '../plots/live-plot.ts';
import { workspace } from '../state/app.ts';
import { watches } from '../state/watch.ts';
import { titleOf } from '../widgets/format.ts';
import '../widgets/node-status.ts';
import '../widgets/param.ts';
import { Component } from '../widgets/component.ts';
import { prose, textField } from './fields.ts';
import { inspectorStyles } from './styles.ts';

/** All that there is to know and to set about one node of the visible patch. */
@customElement('tb-node-inspector')
@watches(workspace)
export class NodeInspector extends Component {
  static override styles = [
    inspectorStyles,
    css`
      .title::placeholder {
        color: var(--text);
      }
      button.help {
        margin: 0 -6px -6px 4px;
      }
      tb-live-plot {
        height: 140px;
      }
      label.row {
        white-space: nowrap;
      }
      select {
        max-width: 70%;
      }
      dt {
        font-weight: 500;
      }
      dd:not(:last-child) {
        margin-bottom: 8px;
      }
    `,
  ];

  @property({ attribute: false }) node!: PatchNode;
  private readonly path = workspace.path;

  override render(): TemplateResult {
    const { node } = this;
    const shape = shapeOf(node, library);
    const details = library.get(node.type)?.details;
    return html`<div class="part">
        <div class="row">
          ${textField({ label: 'Label', value: node.label, placeholder: node.type, classes: 'plain title grow', set: (label) => this.set('label', label) })}
          ${shape ? helpButton(node.type, 'quiet icon-only help') : nothing}
        </div>
        <p class="hint">${node.label ? html`<code>${node.type}</code> ` : nothing}id <code>${node.id}</code></p>
        ${prose(shape?.summary ?? 'It keeps its settings and cables, and is saved as it came.')}
        <tb-node-status .node=${workspace.engineId(node.id)}></tb-node-status>
        <tb-node-export .node=${node}></tb-node-export>
      </div>
      ${shape ? [this.params(shape), this.display(shape), this.ports('Inlets', shape.inlets), this.ports('Outlets', shape.outlets)] : nothing}
      ${details ? html`<div class="part"><h3>Details</h3>${prose(details)}</div>` : nothing}`;
  }

  private set<K extends keyof PatchNode>(key: K, value: PatchNode[K]): void {
    workspace.editAt(this.path, (patch) =>
      updateNode(patch, this.node.id, (node) => withField(node, key, value)),
    );
  }

  private params(shape: Shape): unknown {
    const names = Object.keys(shape.params);
    return names.length > 0
      ? html`<div class="part"><h3>Parameters</h3>${names.map((name) => this.param(name))}</div>`
      : nothing;
  }

  private param(name: string): unknown {
    const patch = workspace.visible;
    const address = addressOf(this.node.id, name);
    const found = playable(patch, library, address);
    if (!found) return nothing;
    const control = controlAt(patch, address);
    const set = (value: ParamValue): void =>
      workspace.editAt(this.path, (edited) => setControl(edited, address, value), {
        gesture: `param ${address}`,
      });
    const label = this.node.patch?.controls?.find((inner) => inner.name === name)?.label ?? titleOf(name);
    return html`<tb-param .label=${label} .spec=${found.spec} .value=${found.value} .set=${set}
      .cabled=${isSetByCable(patch, library, address, found.spec)}>
      <button class="tool" aria-label="Make ${label} a control" aria-pressed=${Boolean(control)}
        title=${control ? `The control "${control.name}" sets this. Click to release it.` : 'Make this a control'}
        @click=${() => editVisible((edited) => (control ? releaseControl : addControl)(edited, address))}>${icon(Pin)}</button>
    </tb-param>`;
  }

  private display({ displays = {}, face }: Shape): unknown {
    const { node } = this;
    const shown = chosenDisplay(node);
    // The other faces of the outermost patch are in the perform view anyway.
    if (!shown && !(face === 'comment' || (face && this.path.length > 0))) return nothing;
    const names = Object.keys(displays);
    const onBox = node.display === 'none' ? 'none' : shown;
    const choose = ({ target }: Event): void => {
      const { value } = target as HTMLSelectElement;
      this.set('display', value === names[0] ? undefined : value);
    };
    return html`<div class="part">
      <h3>Display</h3>
      ${
        shown
          ? html`<tb-live-plot tabbable .node=${workspace.engineId(node.id)} .display=${shown}></tb-live-plot>
            <label class="row">On the box
              <select @change=${choose}>
                ${[...names, 'none'].map((name) => html`<option value=${name} .selected=${live(name === onBox)}>${displays[name]?.title ?? 'Nothing'}</option>`)}
              </select>
            </label>`
          : nothing
      }
      <label class="row">Show in perform view
        <input type="checkbox" role="switch" .checked=${live(Boolean(node.perform))} @change=${() => this.set('perform', !node.perform)} />
      </label>
    </div>`;
  }

  private ports(heading: string, ports: Readonly<Record<string, OutletSpec>>): unknown {
    const entry = ([name, port]: [string, OutletSpec]): TemplateResult =>
      html`<dt class="row"><span class="grow">${name}</span><span class="hint" title=${contentsOf(port.carries) ?? nothing}>${port.carries}${'unit' in port && port.unit ? `, ${port.unit}` : ''}</span></dt>
        <dd class="hint">${prose(port.about)}</dd>`;
    const entries = Object.entries(ports);
    return entries.length > 0
      ? html`<div class="part"><h3>${heading}</h3><dl>${entries.map(entry)}</dl></div>`
      : nothing;
  }
}

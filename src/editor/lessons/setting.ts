// A parameter of the patch, to be set from the panel.
import { html, nothing } from 'lit';
import { Minus, Plus } from 'lucide';
import { library } from '../../../nodes/index.ts';
import type { NumberParam } from '../../engine/nodes/params.ts';
import type { Address } from '../../patch/address.ts';
import { setControl } from '../../patch/edits.ts';
import type { ParamValue } from '../../patch/patch.ts';
import { icon } from '../icon.ts';
import { isSetByCable, playable } from '../perform/controls.ts';
import { workspace } from '../state/app.ts';
import '../widgets/bars.ts';
import '../widgets/param.ts';
import { paramName } from './wording.ts';

export function setting(address: Address): unknown {
  const { patch } = workspace;
  const found = playable(patch, library, address);
  if (!found) return nothing;
  const { spec, value } = found;
  const label = paramName(patch, address);
  const set = (next: ParamValue, gesture = `lesson ${address}`): void =>
    workspace.editWhole((edited) => setControl(edited, address, next), { gesture });
  if (spec.kind === 'list')
    return html`<tb-bars data-param=${address} .label=${label} .spec=${spec} .values=${[value].flat().map(Number)} .set=${set}></tb-bars>`;

  const cabled = isSetByCable(patch, library, address, spec);
  // On a slider, one step of a wide range is too small to hit.
  const stepper = ({ min, max }: NumberParam, by: number): unknown => {
    const next = Number(value) + by;
    return html`<button class="stepper" aria-label="${label}: one ${by > 0 ? 'more' : 'less'}"
      ?disabled=${next < min || next > max} @click=${() => set(next, '')}>${icon(by > 0 ? Plus : Minus)}</button>`;
  };
  return html`<tb-param data-param=${address} .label=${label} .spec=${spec} .value=${value} .set=${set} .cabled=${cabled}>
    ${spec.kind === 'number' && spec.integer && !cabled ? [stepper(spec, -1), stepper(spec, 1)] : nothing}
  </tb-param>`;
}

// Edits of a patch's controls and presets. Each is a pure function.
import { readControl } from '../../engine/compile/controls.ts';
import { shapeOf } from '../../engine/compile/wiring.ts';
import type { Library, Shape } from '../../engine/nodes/node.ts';
import type { ParamSpec } from '../../engine/nodes/params.ts';
import { type Address, splitAddress } from '../../patch/address.ts';
import { changeControl, namer, targetsOf, withField } from '../../patch/edits.ts';
import { type Control, findNode, own, type Patch, type Preset } from '../../patch/patch.ts';
import { namesShownBy } from '../../patch/subpatches.ts';

/** A control or `nodeId.param` as a hand should find it: a slider's value lies between the slider's ends. */
export function playable(patch: Patch, library: Library, name: string): ReturnType<typeof readControl> {
  const control = readControl(patch, library, name);
  const [id, param] = splitAddress(targetsOf(patch, name)[0] ?? '');
  const node = findNode(patch, id);
  const shape = node && shapeOf(node, library);
  if (control?.spec.kind !== 'number' || shape?.face !== 'slider' || param !== 'value') return control;
  const read = (setting: string): unknown =>
    own(node?.params, setting) ?? own(shape.params, setting)?.default;
  const [min, max] = [Number(read('min')), Number(read('max'))].sort((a, b) => a - b);
  return {
    ...control,
    spec: { ...control.spec, min, max, unit: String(read('unit') ?? ''), log: read('log') === true },
  };
}

/** Whether a cable replaces the setting. A signal only adds to it, and so does a cable into a list. */
export function isSetByCable(patch: Patch, library: Library, address: Address, spec: ParamSpec): boolean {
  if (spec.kind === 'asset' && spec.many) return false;
  return patch.cables.some(({ from, to }) => {
    const [id, outlet] = splitAddress(from);
    const node = to === address ? findNode(patch, id) : undefined;
    const shape: Shape | undefined = node && shapeOf(node, library);
    return node && own(shape?.outlets, outlet)?.family !== 'signal';
  });
}

export const controlAt = (patch: Patch, address: Address): Control | undefined =>
  patch.controls?.find(({ targets }) => targets.includes(address));

export function addControl(patch: Patch, address: Address): Patch {
  const [id, param] = splitAddress(address);
  const controls = patch.controls ?? [];
  const name = namer(namesShownBy(patch))(param === 'value' ? id : param);
  const label = param === 'value' ? findNode(patch, id)?.label : undefined;
  return { ...patch, controls: [...controls, { name, ...(label && { label }), targets: [address] }] };
}

/** Takes one parameter out of its control, and the control away if it sets nothing else. */
export function releaseControl(patch: Patch, address: Address): Patch {
  const control = controlAt(patch, address);
  if (!control) return patch;
  const targets = control.targets.filter((target) => target !== address);
  return changeControl(patch, control.name, targets.length > 0 ? { ...control, targets } : undefined);
}

/** Stores every control's value under a name, in place of any preset of that name. */
export function storePreset(patch: Patch, library: Library, name: string): Patch {
  const entries = (patch.controls ?? []).flatMap((control) => {
    const value = readControl(patch, library, control.name)?.value;
    return value === undefined ? [] : [[control.name, value]];
  });
  const stored = { name, values: Object.fromEntries(entries) };
  const presets = patch.presets ?? [];
  const isKnown = presets.some((preset) => preset.name === name);
  return {
    ...patch,
    presets: isKnown
      ? presets.map((preset) => (preset.name === name ? stored : preset))
      : [...presets, stored],
  };
}

export function removePreset(patch: Patch, preset: Preset): Patch {
  const others = patch.presets?.filter((other) => other !== preset);
  return withField(patch, 'presets', others);
}

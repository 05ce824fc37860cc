import { splitAddress } from '../../patch/address.ts';
import { targetsOf } from '../../patch/edits.ts';
import { findNode, own, type ParamValue, type Patch, type Preset } from '../../patch/patch.ts';
import { didYouMean, UserError } from '../../patch/user-error.ts';
import type { Library } from '../nodes/node.ts';
import type { ParamSpec } from '../nodes/params.ts';
import { shapeOf } from './wiring.ts';

/** The kind and value of a control, or of `nodeId.param`: those of its first target. */
export function readControl(
  patch: Patch,
  library: Library,
  name: string,
): { spec: ParamSpec; value: ParamValue } | undefined {
  const [id, param] = splitAddress(targetsOf(patch, name)[0] ?? '');
  const node = findNode(patch, id);
  const spec = node && own(shapeOf(node, library)?.params, param);
  return spec && { spec, value: own(node.params, param) ?? spec.default };
}

/** The same, but a name that the patch lacks is a `UserError`. */
export function findControl(
  patch: Patch,
  library: Library,
  name: string,
): { spec: ParamSpec; value: ParamValue } {
  const control = readControl(patch, library, name);
  if (!control) {
    const names = patch.controls?.map((known) => known.name) ?? [];
    const choices = names.length > 0 ? `Its controls are ${names.join(', ')}` : 'It has no controls';
    throw new UserError(
      `The patch has nothing called "${name}".${didYouMean(name, names)} ${choices}; any parameter can be set as nodeId.param.`,
    );
  }
  return control;
}

export const isRecalled = (patch: Patch, library: Library, { values }: Preset): boolean =>
  Object.entries(values).every(
    ([name, value]) => String(readControl(patch, library, name)?.value ?? value) === String(value),
  );

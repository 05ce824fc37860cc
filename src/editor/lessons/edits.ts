// A teacher's edits of a lesson. Each is a pure function.
import { addressesIn } from '../../engine/compile/check-lesson.ts';
import { readControl } from '../../engine/compile/controls.ts';
import type { Library } from '../../engine/nodes/node.ts';
import { type Address, nodeOf } from '../../patch/address.ts';
import type { Condition, Step } from '../../patch/lesson.ts';
import type { Patch } from '../../patch/patch.ts';

export const NEW_STEP: Step = { title: 'New step', text: '' };

export const moved = <T>(items: readonly T[], from: number, to: number): T[] =>
  items.toSpliced(from, 1).toSpliced(to, 0, items[from]);

/** The patch as it began, with today's words and steps. */
export function rewound(patch: Patch, start: Patch): Patch {
  const { title: _title, about: _about, lesson: _lesson, ...sound } = start;
  const { title, about, lesson } = patch;
  return { ...(title && { title }), ...(about && { about }), ...sound, ...(lesson && { lesson }) };
}

type ParamKind = 'range' | 'setting' | 'changed';

const TAKES: Record<ParamKind, RegExp> = {
  range: /number|list/,
  setting: /number|toggle|choice|text|asset/,
  changed: /./,
};

/** The parameters that a condition of this kind can be about. */
export const paramsFor = (kind: ParamKind, patch: Patch, library: Library): Address[] =>
  addressesIn(patch, library, 'parameter').filter((param) =>
    TAKES[kind].test(readControl(patch, library, param)?.spec.kind ?? ''),
  );

/** It starts from the value that the parameter has now. */
export function conditionOn(kind: ParamKind, param: Address, patch: Patch, library: Library): Condition {
  const [value = ''] = [readControl(patch, library, param)?.value].flat();
  if (kind === 'changed') return { kind, param };
  return kind === 'range' ? { kind, param, min: Number(value) } : { kind, param, value };
}

/** A first draft, about the step's own nodes where it can be. Undefined if the patch has nothing for it to be about. */
export function newCondition(
  kind: Condition['kind'],
  step: Step,
  patch: Patch,
  library: Library,
): Condition | undefined {
  const first = (addresses: readonly Address[]): Address | undefined =>
    addresses.find((address) => step.nodes?.includes(nodeOf(address))) ?? addresses[0];
  switch (kind) {
    case 'playing':
      return { kind };
    case 'range':
    case 'setting':
    case 'changed': {
      const param = first(paramsFor(kind, patch, library));
      return param ? conditionOn(kind, param, patch, library) : undefined;
    }
    case 'node':
      return { kind, type: 'scope~' };
    case 'cable': {
      const [from, to] = [
        first(addressesIn(patch, library, 'outlet')),
        addressesIn(patch, library, 'inlet').at(-1),
      ];
      return from && to ? { kind, from, to } : undefined;
    }
    case 'unplugged': {
      const cable = patch.cables.find(({ from }) => step.nodes?.includes(nodeOf(from))) ?? patch.cables[0];
      return cable && { kind, ...cable };
    }
    case 'inspected':
      return patch.nodes[0] && { kind, node: step.nodes?.[0] ?? patch.nodes[0].id };
    case 'frozen': {
      const plot = step.plot ?? first(addressesIn(patch, library, 'display'));
      return plot ? { kind, node: nodeOf(plot) } : undefined;
    }
    case 'notes':
      return { kind, count: 1 };
    case 'answer':
      return { kind, label: 'What will happen?', choices: ['This', 'That'] };
  }
}

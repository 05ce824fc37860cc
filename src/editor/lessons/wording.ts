// The panel's own words for the parts of a patch and for conditions.
import { readControl } from '../../engine/compile/controls.ts';
import type { Library } from '../../engine/nodes/node.ts';
import { type Address, nodeOf, splitAddress } from '../../patch/address.ts';
import type { Condition, ConditionOf } from '../../patch/lesson.ts';
import { findNode, type Patch } from '../../patch/patch.ts';
import { formatNumber, titleOf, withUnit } from '../widgets/format.ts';

/** As its box is titled. */
export function boxName(patch: Patch, id: string): string {
  const node = findNode(patch, id);
  return node ? node.label || node.type : id;
}

/** The label of the control that sets it, if that has one. */
export function paramName(patch: Patch, address: Address): string {
  const control = patch.controls?.find(({ targets }) => targets.length === 1 && targets[0] === address);
  return control?.label ?? titleOf(splitAddress(address)[1]);
}

const portName = (patch: Patch, address: Address): string =>
  `“${splitAddress(address)[1]}” of ${boxName(patch, nodeOf(address))}`;

function describeRange({ min, max }: ConditionOf<'range'>, unit: string | undefined): string {
  const amount = (value: number): string => withUnit(formatNumber(value, 6), unit);
  if (min === undefined) return max === undefined ? 'to anything' : `to ${amount(max)} or less`;
  if (max === undefined) return `to ${amount(min)} or more`;
  return min === max ? `to ${amount(min)}` : `between ${formatNumber(min, 6)} and ${amount(max)}`;
}

/** What to do, as an order. */
export function describeCondition(condition: Condition, patch: Patch, library: Library): string {
  if (condition.label) return condition.label;
  const unitOf = (param: Address): string | undefined => {
    const spec = readControl(patch, library, param)?.spec;
    return spec && 'unit' in spec ? spec.unit : undefined;
  };
  switch (condition.kind) {
    case 'playing':
      return 'Press Play';
    case 'range': {
      const { param, items = [] } = condition;
      const which = items.length > 0 ? ` ${items.join(', ')}` : '';
      return `Set ${paramName(patch, param)}${which} ${describeRange(condition, unitOf(param))}`;
    }
    case 'setting': {
      const { param, value } = condition;
      if (typeof value === 'boolean') return `Turn ${paramName(patch, param)} ${value ? 'on' : 'off'}`;
      const shown = typeof value === 'number' ? withUnit(formatNumber(value, 6), unitOf(param)) : value;
      return `Set ${paramName(patch, param)} to ${shown}`;
    }
    case 'changed':
      return `Change ${paramName(patch, condition.param)}`;
    case 'node': {
      const { type, from, to } = condition;
      const ends = [from && `from ${portName(patch, from)}`, to && `to ${portName(patch, to)}`].filter(
        Boolean,
      );
      return `Add ${type}${ends.length > 0 ? `, wired ${ends.join(' and ')}` : ''}`;
    }
    case 'cable':
      return `Wire ${portName(patch, condition.from)} to ${portName(patch, condition.to)}`;
    case 'unplugged':
      return `Pull the cable from ${portName(patch, condition.from)} to ${portName(patch, condition.to)}`;
    case 'inspected':
      return `Show ${boxName(patch, condition.node)} in the inspector`;
    case 'frozen':
      return `Enlarge the plot of ${boxName(patch, condition.node)}, and freeze it`;
    case 'notes':
      return condition.count === 1 ? 'Play a note' : `Play ${condition.count} notes`;
    case 'answer':
      return 'Choose an answer';
  }
}

// Apart from `compile`, because a step that has lost its node must not stop the patch from playing.

import { type Address, nodeOf, splitAddress } from '../../patch/address.ts';
import type { Condition, ConditionOf, Step } from '../../patch/lesson.ts';
import { findNode, own, type Patch } from '../../patch/patch.ts';
import { didYouMean } from '../../patch/user-error.ts';
import type { Library, Shape } from '../nodes/node.ts';
import { accepts, describeParam, type ParamSpec } from '../nodes/params.ts';
import { readControl } from './controls.ts';
import type { Fault } from './fault.ts';
import { misfit, shapeOf, socketNames, socketOf } from './wiring.ts';

const NAMES = {
  parameter: (shape: Shape) => Object.keys(shape.params),
  display: (shape: Shape) => Object.keys(shape.displays ?? {}),
  outlet: (shape: Shape) => Object.keys(shape.outlets),
  inlet: socketNames,
};

export type Part = keyof typeof NAMES;

function shapeAt(patch: Patch, library: Library, id: string): Shape | undefined {
  const node = findNode(patch, id);
  return node && shapeOf(node, library);
}

/** The address of every parameter, display, outlet or inlet of a patch's own nodes. */
export const addressesIn = (patch: Patch, library: Library, part: Part): Address[] =>
  patch.nodes.flatMap((node) => {
    const shape = shapeOf(node, library);
    return shape ? NAMES[part](shape).map((name) => `${node.id}.${name}`) : [];
  });

function rangeProblem({ param, items, min, max }: ConditionOf<'range'>, spec: ParamSpec): string | undefined {
  if (spec.kind !== 'number' && spec.kind !== 'list') return `${param} is not a number, so it has no range.`;
  if (items && spec.kind !== 'list') return `${param} is not a list, so it has no items.`;
  if (min === undefined && max === undefined)
    return `The range for ${param} needs a lowest or a highest value.`;
  const [low, high] = [Math.max(min ?? spec.min, spec.min), Math.min(max ?? spec.max, spec.max)];
  const isEmpty = spec.kind === 'number' && spec.integer ? Math.ceil(low) > high : low > high;
  return isEmpty ? `${param} can never be in that range. It takes ${describeParam(spec)}.` : undefined;
}

/** What the step names that the patch does not have, and what it asks that cannot be done. */
export function stepProblems(step: Step, patch: Patch, library: Library): string[] {
  const node = (id: string): string | undefined =>
    findNode(patch, id) ? undefined : `There is no node with the id "${id}".`;

  const address = (part: Part, named: Address | undefined): string | undefined => {
    if (named === undefined) return undefined;
    const [id, name] = splitAddress(named);
    const shape = shapeAt(patch, library, id);
    if (!shape) return node(id);
    const names = NAMES[part](shape);
    return names.includes(name)
      ? undefined
      : `${shape.name} has no ${part} "${name}".${didYouMean(name, names)}`;
  };

  const mismatch = (from: Address, to: Address): string | undefined => {
    const [source, target] = [from, to].map((end) => shapeAt(patch, library, nodeOf(end)));
    const outlet = own(source?.outlets, splitAddress(from)[1]);
    const socket = target && socketOf(target, splitAddress(to)[1]);
    return outlet && socket && misfit(outlet, socket, library);
  };

  const problemsOf = (condition: Condition): (string | undefined)[] => {
    if ('param' in condition) {
      const { param } = condition;
      const spec = readControl(patch, library, param)?.spec;
      if (!spec) return [address('parameter', param)];
      if (condition.kind === 'range') return [rangeProblem(condition, spec)];
      if (condition.kind === 'changed' || accepts(spec, condition.value)) return [];
      return [`${param} takes ${describeParam(spec)}, not ${JSON.stringify(condition.value)}.`];
    }
    switch (condition.kind) {
      case 'node': {
        const { type, from, to } = condition;
        const unknown = `There is no node called "${type}".${didYouMean(type, library.keys())}`;
        return [library.has(type) ? undefined : unknown, address('outlet', from), address('inlet', to)];
      }
      case 'cable':
      case 'unplugged':
        return [
          address('outlet', condition.from),
          address('inlet', condition.to),
          mismatch(condition.from, condition.to),
        ];
      case 'inspected':
        return [node(condition.node)];
      case 'frozen': {
        const shape = shapeAt(patch, library, condition.node);
        return [
          shape && NAMES.display(shape).length === 0 ? `${shape.name} has no plot.` : node(condition.node),
        ];
      }
      case 'answer': {
        const { choices, correct = 1 } = condition;
        return correct > choices.length ? [`The question has no choice number ${correct}.`] : [];
      }
      default:
        return [];
    }
  };

  const problems = [
    ...(step.nodes ?? []).map(node),
    address('display', step.plot),
    ...(step.params ?? []).map((param) => address('parameter', param)),
    ...(step.doneWhen ?? []).flatMap(problemsOf),
  ];
  return [...new Set(problems.filter((problem) => problem !== undefined))];
}

export const lessonFaults = (patch: Patch, library: Library): Fault[] =>
  (patch.lesson?.steps ?? []).flatMap((step, i) =>
    stepProblems(step, patch, library).map((message) => ({ place: `step ${i + 1} of the lesson`, message })),
  );

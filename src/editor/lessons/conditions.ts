// Whether the student has done what a step asks.
import { readControl } from '../../engine/compile/controls.ts';
import type { Library } from '../../engine/nodes/node.ts';
import { type Address, nodeOf } from '../../patch/address.ts';
import type { Condition, ConditionOf } from '../../patch/lesson.ts';
import { findNode, type ParamValue, type Patch } from '../../patch/patch.ts';

/** What has happened since a step was opened. */
export interface Attempt {
  /** The patch at that moment. */
  readonly before: Patch;
  readonly notes: number;
  /** The ids of the nodes whose plots were frozen. */
  readonly frozen: readonly string[];
  /** The choice, from 1, by the question's place among the conditions. */
  readonly answers: Readonly<Record<number, number>>;
}

export interface Situation extends Attempt {
  readonly patch: Patch;
  readonly isPlaying: boolean;
  /** The id of the node that the inspector shows. */
  readonly inspected: string | undefined;
}

export const freshAttempt = (before: Patch): Attempt => ({ before, notes: 0, frozen: [], answers: {} });

function isInRange({ items, min, max }: ConditionOf<'range'>, value: ParamValue | undefined): boolean {
  const all: unknown[] = [value].flat();
  const numbers = items?.length ? items.map((item) => all[item - 1]) : all;
  const fits = (x: unknown): boolean => typeof x === 'number' && x >= (min ?? x) && x <= (max ?? x);
  return numbers.length > 0 && numbers.every(fits);
}

function hasNode({ type, from, to }: ConditionOf<'node'>, { nodes, cables }: Patch): boolean {
  return nodes.some(
    (node) =>
      node.type === type &&
      (!from || cables.some((cable) => cable.from === from && nodeOf(cable.to) === node.id)) &&
      (!to || cables.some((cable) => cable.to === to && nodeOf(cable.from) === node.id)),
  );
}

/** `place` is that of the condition among those of its step. */
export function holds(condition: Condition, place: number, now: Situation, library: Library): boolean {
  const read = (param: Address, patch = now.patch): ParamValue | undefined =>
    readControl(patch, library, param)?.value;
  switch (condition.kind) {
    case 'playing':
      return now.isPlaying;
    case 'range':
      return isInRange(condition, read(condition.param));
    case 'setting':
      return String(read(condition.param)) === String(condition.value) && read(condition.param) !== undefined;
    case 'changed': {
      const [value, old] = [read(condition.param), read(condition.param, now.before)];
      return value !== undefined && old !== undefined && String(value) !== String(old);
    }
    case 'node':
      return hasNode(condition, now.patch);
    case 'cable':
    case 'unplugged': {
      const { from, to } = condition;
      const isWired = now.patch.cables.some((cable) => cable.from === from && cable.to === to);
      // Deleting a box takes its cables too, but is not what was asked.
      const hasEnds = [from, to].every((end) => findNode(now.patch, nodeOf(end)));
      return hasEnds && isWired === (condition.kind === 'cable');
    }
    case 'inspected':
      return now.inspected === condition.node;
    case 'frozen':
      return now.frozen.includes(condition.node);
    case 'notes':
      return now.notes >= condition.count;
    case 'answer':
      return (
        now.answers[place] !== undefined && now.answers[place] === (condition.correct ?? now.answers[place])
      );
  }
}

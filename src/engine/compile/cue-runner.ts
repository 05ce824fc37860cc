import type { Seconds } from '../../dsp/core/units.ts';
import { addressOf } from '../../patch/address.ts';
import type { CueStep } from '../nodes/node.ts';
import { cuesPassed, placeAfter } from './cue-list.ts';
import type { CuePlan, Graph, ParamChange } from './graph.ts';

/** A step that a list has taken, from one place to another. */
export interface TakenCue {
  readonly type: 'cue';
  readonly node: string;
  readonly from: number;
  readonly to: number;
  readonly glide: Seconds;
  readonly changes: readonly ParamChange[];
}

/** Remembers where each cue list of a graph stands. The engine has one, and the session another that follows it. */
export class CueRunner {
  /** By the id of the list's node. */
  places = new Map<string, number>();
  private lists: ReadonlyMap<string, CuePlan> = new Map();

  follow({ cues }: Graph): void {
    this.lists = cues?.lists ?? new Map();
    const placeOf = (id: string, plan: CuePlan): number =>
      Math.min(this.places.get(id) ?? plan.start, plan.cues.length);
    this.places = new Map([...this.lists].map(([id, plan]) => [id, placeOf(id, plan)]));
  }

  /** Undefined if there is no such cue. */
  step(node: string, step: CueStep): TakenCue | undefined {
    const plan = this.lists.get(node);
    const from = this.places.get(node) ?? 0;
    const to = plan && placeAfter(plan, from, step);
    if (!plan || to === undefined) return undefined;
    this.places.set(node, to);
    const all = cuesPassed(plan.cues, from, to).flatMap(({ preset }) => plan.presets[preset]);
    const last = new Map(all.map((change) => [addressOf(change.node, change.param), change]));
    return { type: 'cue', node, from, to, glide: plan.cues[to - 1].glide, changes: [...last.values()] };
  }
}

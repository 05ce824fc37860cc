// A lesson is plain data in a patch. Nothing in it can run, and it never changes the sound.
import type { Address } from './address.ts';

export const MOST_STEPS = 200;
/** In characters. */
export const LONGEST_STEP_TEXT = 20_000;

/** Something that the student does. `label` replaces the words that the panel would find for it. */
export type Condition = { readonly label?: string } & (
  | { readonly kind: 'playing' }
  /** For a list of numbers: each of `items`, counted from 1, or else all of them. */
  | {
      readonly kind: 'range';
      readonly param: Address;
      readonly items?: readonly number[];
      readonly min?: number;
      readonly max?: number;
    }
  | { readonly kind: 'setting'; readonly param: Address; readonly value: number | boolean | string }
  /** Since the step began. */
  | { readonly kind: 'changed'; readonly param: Address }
  /** By its type, since the id of a node that the student adds cannot be known. */
  | { readonly kind: 'node'; readonly type: string; readonly from?: Address; readonly to?: Address }
  | { readonly kind: 'cable'; readonly from: Address; readonly to: Address }
  | { readonly kind: 'unplugged'; readonly from: Address; readonly to: Address }
  | { readonly kind: 'inspected'; readonly node: string }
  | { readonly kind: 'frozen'; readonly node: string }
  | { readonly kind: 'notes'; readonly count: number }
  /** `correct` counts from 1. Without it, any choice will do. */
  | { readonly kind: 'answer'; readonly choices: readonly string[]; readonly correct?: number }
);

export type ConditionOf<Kind extends Condition['kind']> = Extract<Condition, { kind: Kind }>;

export interface Step {
  readonly title: string;
  /** Markdown, with TeX between dollar signs. */
  readonly text: string;
  /** The ids of the boxes that light up. */
  readonly nodes?: readonly string[];
  /** `nodeId.display`, shown in the panel. */
  readonly plot?: Address;
  /** Parameters to set from the panel, besides those that the conditions name. */
  readonly params?: readonly Address[];
  /** All must hold at once. With none, the student says when the step is done. */
  readonly doneWhen?: readonly Condition[];
  /** Markdown, held back until the step is done. */
  readonly after?: string;
}

export interface Lesson {
  /** What progress is remembered by. That of a shipped lesson is its name, such as `lessons/02-harmonics`. */
  readonly id: string;
  readonly steps: readonly Step[];
}

import type { Recorded } from '../../dsp/core/take.ts';

/** A recording under way in a node. Whatever stops it, the host has all that was added. */
export interface Take {
  /** Hands over the next stretch. The host copies it at once, so its arrays can be used again. */
  add(part: Recorded): void;
  /** The host stores the whole and sets the parameter to it. Without a whole, it joins the parts. */
  end(whole?: Recorded): void;
}

/** A take has started, has grown by a `part`, or `isOver`. One that ends with a whole is reported as `keep` instead. */
export interface TakeNews {
  readonly type: 'take';
  readonly take: number;
  readonly node: string;
  readonly param: string;
  readonly part?: Recorded;
  readonly isOver?: boolean;
}

let takes = 0;

/** No two takes on one thread have the same. */
export const nextTakeNumber = (): number => ++takes;

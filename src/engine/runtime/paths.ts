import type { Instance } from './instance.ts';

/** Reused, since the editor asks for the latency at screen rate, on the audio thread. */
const totals: number[] = [];

/** The greatest sum of costs along the cables to the speakers. `order` is that in which the nodes run. */
export function longestPath(order: readonly Instance[], cost: (instance: Instance) => number): number {
  let longest = 0;
  for (const instance of order) {
    let before = 0;
    for (const { from, feedback } of instance.links)
      if (!feedback) before = Math.max(before, totals[from.turn]);
    totals[instance.turn] = before + cost(instance);
    if (instance.definition.device === 'speakers') longest = Math.max(longest, totals[instance.turn]);
  }
  return longest;
}

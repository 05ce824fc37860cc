import { library } from '../../../nodes/index.ts';
import type { Graph } from '../../engine/compile/graph.ts';
import { type Silence, silenceOf } from '../../engine/compile/silence.ts';
import { player } from '../state/app.ts';

let known: { graph: Graph; silence: Silence } | undefined;

/** That of the open patch. Every box asks, so it is worked out once for each edit. */
export function currentSilence(): Silence {
  const { graph } = player;
  if (known?.graph !== graph) known = { graph, silence: silenceOf(graph, library) };
  return known.silence;
}

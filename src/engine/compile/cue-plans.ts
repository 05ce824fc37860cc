// Turns cue lists into changes of the graph's parameters, so that the engine can run them by itself.

import { memoize } from '../../dsp/core/memo.ts';
import { type Address, addressOf, nodeOf } from '../../patch/address.ts';
import { editAt, setControl } from '../../patch/edits.ts';
import type { ParamValue, Patch } from '../../patch/patch.ts';
import type { Library } from '../nodes/node.ts';
import { cueListAt } from './cue-list.ts';
import { assetCables, type CuePlan, type CuePlans, type Graph, type ParamChange } from './graph.ts';
import { forEachVoice, paramsChanged } from './param-changes.ts';
import { downstreamOf } from './schedule.ts';

/** Equal to no other value, so setting a control to it shows all that the control reaches. */
const MARKER: ParamValue = [];

function planOf(patch: Patch, id: string, graph: Graph, library: Library): CuePlan | undefined {
  const list = cueListAt(patch, id, library);
  if (!list) return undefined;
  // What would reshape the graph, as a count of voices does, is left to the session.
  const reachOf = memoize((control: string): ParamChange[] => {
    const marked = editAt(patch, id.split('/').slice(0, -1), (held) => setControl(held, control, MARKER));
    return paramsChanged(patch, marked, library) ?? [];
  });
  const changesFor = ([control, value]: [string, ParamValue]): ParamChange[] =>
    reachOf(control).flatMap((change) => forEachVoice({ ...change, value }, graph, library));
  const presets = [...new Set(list.cues.map(({ preset }) => preset))];
  return {
    start: list.start,
    loops: list.loops,
    cues: list.cues.map(({ glide, preset }) => ({ glide, preset: presets.indexOf(preset) })),
    presets: presets.map((preset) => Object.entries(preset?.values ?? {}).flatMap(changesFor)),
  };
}

function assetInputsOf(plans: readonly CuePlan[], graph: Graph, library: Library): CuePlans['assetInputs'] {
  const definitions = new Map(graph.nodes.map(({ id, type }) => [id, library.get(type)]));
  const slow = plans
    .flatMap(({ presets }) => presets.flat())
    .filter(
      ({ node, param }) =>
        definitions.get(node)?.job || definitions.get(node)?.params[param].kind === 'asset',
    );
  const cables = assetCables(graph, library);
  const inputs = new Map<string, Address[]>();
  for (const address of new Set(slow.map(({ node, param }) => addressOf(node, param))))
    for (const id of downstreamOf(nodeOf(address), cables))
      inputs.set(id, [...(inputs.get(id) ?? []), address]);
  return inputs;
}

export function planCues(patch: Patch, graph: Graph, library: Library): CuePlans | undefined {
  const lists = new Map<string, CuePlan>();
  for (const { id, type } of graph.nodes) {
    const plan = library.get(type)?.face === 'cues' && planOf(patch, id, graph, library);
    if (plan) lists.set(id, plan);
  }
  return lists.size > 0
    ? { lists, assetInputs: assetInputsOf([...lists.values()], graph, library) }
    : undefined;
}

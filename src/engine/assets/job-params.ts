// A job runs outside the engine, but a cable may bring one of its numbers.
import { type Address, splitAddress } from '../../patch/address.ts';
import type { Graph } from '../compile/graph.ts';
import type { Library } from '../nodes/node.ts';
import { Engine } from '../runtime/engine.ts';

const ANY_RATE = 48000;

export function hasCabledJobParams({ nodes, cables }: Graph, library: Library): boolean {
  const definitions = new Map(nodes.map(({ id, type }) => [id, library.get(type)]));
  return cables.some(({ to }) => {
    const [id, name] = splitAddress(to);
    const definition = definitions.get(id);
    return definition?.job && definition.params[name]?.kind === 'number';
  });
}

/** The values that those cables start with. */
export function openingJobParams(graph: Graph, library: Library, seed: number): Record<Address, number> {
  if (!hasCabledJobParams(graph, library)) return {};
  const engine = new Engine(library, { sampleRate: ANY_RATE, seed });
  engine.load(graph);
  engine.process();
  return engine.cabledJobParams();
}

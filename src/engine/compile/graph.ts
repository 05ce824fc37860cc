import type { Seconds } from '../../dsp/core/units.ts';
import type { Address } from '../../patch/address.ts';
import { splitAddress } from '../../patch/address.ts';
import type { Cable, ParamValue } from '../../patch/patch.ts';
import type { Library } from '../nodes/node.ts';

export interface GraphNode {
  readonly id: string;
  readonly type: string;
  /** Every parameter, valid. */
  readonly params: Readonly<Record<string, ParamValue>>;
}

/**
 * What the engine plays: plain data with nothing wrong in it and no subpatches, in an order that the file cannot
 * change. A cable is listed once for each way that it takes through the patch.
 */
export interface Graph {
  readonly nodes: readonly GraphNode[];
  readonly cables: readonly Cable[];
  /** The outlets behind each one that only passes cables on. */
  readonly aliases?: Readonly<Record<Address, readonly Address[]>>;
  /** False leaves the paths as early as they come. */
  readonly align?: boolean;
  readonly cues?: CuePlans;
}

export interface ParamChange {
  readonly node: string;
  readonly param: string;
  readonly value: ParamValue;
}

/** A cue list as the engine runs it. A place is a cue's number, or 0 before the first. */
export interface CuePlan {
  readonly start: number;
  readonly loops: boolean;
  /** Each names one of `presets` by its index. */
  readonly cues: readonly { readonly glide: Seconds; readonly preset: number }[];
  readonly presets: readonly (readonly ParamChange[])[];
}

export interface CuePlans {
  readonly lists: ReadonlyMap<string, CuePlan>;
  /** For each node whose assets a cue can change, the parameters by which it can. */
  readonly assetInputs: ReadonlyMap<string, readonly Address[]>;
}

export const EMPTY_GRAPH: Graph = { nodes: [], cables: [] };

/** For the values of parameters, and lists of assets. */
export const same = (a: unknown, b: unknown): boolean =>
  a === b || (Array.isArray(a) && Array.isArray(b) && a.length === b.length && a.every((x, i) => x === b[i]));

/** The same graph if it has these values already. */
export function withParams(graph: Graph, changes: readonly ParamChange[]): Graph {
  let { nodes } = graph;
  for (const { node: id, param, value } of changes) {
    const place = nodes.findIndex((node) => node.id === id);
    const node = nodes[place];
    if (node && param in node.params && !same(node.params[param], value))
      nodes = nodes.with(place, { ...node, params: { ...node.params, [param]: value } });
  }
  return nodes === graph.nodes ? graph : { ...graph, nodes };
}

export function assetCables({ nodes, cables }: Graph, library: Library): Cable[] {
  const types = new Map(nodes.map(({ id, type }) => [id, type]));
  return cables.filter(({ from }) => {
    const [id, outlet] = splitAddress(from);
    return library.get(types.get(id) ?? '')?.outlets[outlet].family === 'asset';
  });
}

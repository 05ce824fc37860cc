import type { Address } from '../../patch/address.ts';
import type { Cable, ParamValue } from '../../patch/patch.ts';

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
}

export const EMPTY_GRAPH: Graph = { nodes: [], cables: [] };

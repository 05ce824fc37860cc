// What the jobs of nodes have made, and whether it may be handed to the user.
import { library } from '../../../nodes/index.ts';
import { namedAssets } from '../../engine/assets/named-assets.ts';
import { sourcesOf } from '../../engine/assets/sources.ts';
import type { Asset } from '../../engine/nodes/ports.ts';
import { isWritable } from '../../formats/assets.ts';
import type { PatchNode } from '../../patch/patch.ts';
import { contentIdOf, lastPartOf } from '../../patch/references.ts';
import { autosave } from '../autosave/autosave.ts';
import { liveTakes } from '../recording/live-takes.ts';
import { player, workspace } from '../state/app.ts';
import { imports } from './imports.ts';

export interface Product {
  /** What to call it, unless the user says otherwise. */
  readonly name: string;
  /** By outlet. There are none unless they are made from all that the user has given so far. */
  readonly results: readonly (readonly [outlet: string, asset: Asset])[];
  /** Why there are none. */
  readonly obstacle?: string;
  /** Says so if nothing of the user's went into it. */
  readonly note?: string;
}

/** A product changes with these. */
export const PRODUCT_STORES = [player, imports, liveTakes];

function obstacleOf(id: string, sources: readonly string[]): string | undefined {
  const stateOf = (node: string): string | undefined => player.resolver.statusOf(node)?.state;
  if (imports.progress) return 'Your files are still being read.';
  if (sources.some((source) => liveTakes.isDueAt(source))) return 'A take is still being recorded.';
  if (stateOf(id) === 'ready') return undefined;
  if (sources.some((source) => stateOf(source) === 'failed')) return 'The work on it did not finish.';
  return stateOf(id) === 'waiting' ? 'It has nothing to work on yet.' : 'It is still being made.';
}

/** Undefined if the node makes nothing that has a file format. `path` leads to the patch that holds it. */
export function productOf(node: PatchNode | undefined, path = workspace.path): Product | undefined {
  const definition = library.get(node?.type ?? '');
  const kinds = Object.values(definition?.outlets ?? {}).flatMap((outlet) =>
    outlet.family === 'asset' && isWritable(outlet.carries) ? outlet.carries : [],
  );
  if (!node || !definition?.job || kinds.length === 0) return undefined;
  const id = [...path, node.id].join('/');
  const sources = sourcesOf(id, player.graph, library);
  const obstacle = obstacleOf(id, [...sources]);
  const results = obstacle
    ? []
    : player.resolver.currentResults(id).filter(([, { kind }]) => isWritable(kind));
  const name = node.label ?? `${autosave.title} ${results[0]?.[1].kind ?? kinds[0]}`;
  if (results.length === 0) return { name, results, obstacle: obstacle ?? 'It has made nothing yet.' };

  const named = namedAssets(player.graph, library).filter((asset) => sources.has(asset.node));
  const references = [...new Set(named.map(({ reference }) => reference))];
  if (references.length === 0 || references.some(contentIdOf)) return { name, results };
  const origin = references.length === 1 ? lastPartOf(references[0]) : 'factory sounds';
  return {
    name: `${name} (from ${origin})`,
    results,
    note: `This is made from ${references.length === 1 ? `the factory's ${origin}` : origin}, and from no recording of yours.`,
  };
}

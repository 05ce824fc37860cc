// Gives a patch a microphone, in whichever subpatch it is needed.
import { library } from '../../../nodes/index.ts';
import { compile } from '../../engine/compile/compile.ts';
import type { Graph } from '../../engine/compile/graph.ts';
import { boxIdOf, leafOf } from '../../engine/compile/ids.ts';
import { type Address, addressOf, nodeOf, splitAddress } from '../../patch/address.ts';
import { addNode, connect, editAt, freeId, setParam, targetsOf } from '../../patch/edits.ts';
import { findNode, type Patch, type PatchNode } from '../../patch/patch.ts';
import { freePlace } from '../canvas/layout/align.ts';
import { boxesOf, boxOf, COLUMN_PITCH } from '../canvas/layout/box.ts';
import type { Point } from '../canvas/layout/geometry.ts';

/** The engine's ids of the nodes that a control sets, followed into subpatches. */
function nodesSetBy(patch: Patch, control: string): string[] {
  return targetsOf(patch, control).flatMap((target) => {
    const [id, name] = splitAddress(target);
    const held = findNode(patch, id)?.patch;
    return held ? nodesSetBy(held, name).map((inner) => `${id}/${inner}`) : id;
  });
}

/** Edits the patch that holds the node which the engine knows by this id. */
const editAround = (patch: Patch, id: string, change: (held: Patch, node: PatchNode) => Patch): Patch =>
  editAt(patch, id.split('/').slice(0, -1), (held) => change(held, findNode(held, leafOf(id)) as PatchNode));

/** Wires the patch's microphone to the inlets. If it has none, one is put at or below the point. */
function wireMicrophone(patch: Patch, inlets: readonly Address[], { x, y }: Point): Patch {
  const known = patch.nodes.find(({ type, bypass }) => type === 'microphone~' && !bypass);
  const taken = patch.nodes.map((node) => node.id);
  const id = known?.id ?? freeId('microphone', taken);
  const wanted = { id, type: 'microphone~', x, y };
  const place = freePlace(boxOf(wanted, library.get(wanted.type), []), boxesOf(patch, library));
  const added = known ? patch : addNode(patch, { ...wanted, ...place });
  return inlets.reduce((wired, to) => connect(wired, { from: addressOf(id, 'out'), to }), added);
}

function standIn(patch: Patch, player: PatchNode): Patch {
  const inlets = patch.cables.filter(({ from }) => nodeOf(from) === player.id).map(({ to }) => to);
  return wireMicrophone(setParam(patch, addressOf(player.id, 'standIn'), true), inlets, player);
}

const feed = (patch: Patch, { id, x, y }: PatchNode): Patch =>
  wireMicrophone(patch, [addressOf(id, 'in')], { x: x - COLUMN_PITCH, y });

/** The nodes that analyse, record or show a sound, and are given none. Effects and outputs would only feed back. */
function idleListeners({ nodes, cables }: Graph): string[] {
  return nodes.flatMap(({ id, type }) => {
    const { inlets = {}, outlets = {}, device } = library.get(type) ?? {};
    const makesSound =
      device === 'speakers' || Object.values(outlets).some(({ family }) => family === 'signal');
    const isIdle = inlets.in?.family === 'signal' && !cables.some(({ to }) => to === addressOf(id, 'in'));
    return isIdle && !makesSound && id === boxIdOf(id) ? id : [];
  });
}

/** The engine's id of the player to replace: that of the `input` control, or else the outermost that is wired. */
export function recordingIn(patch: Patch, graph = compile(patch, library).graph): string | undefined {
  const heard = new Set(graph.cables.map(({ from }) => nodeOf(from)));
  const players = graph.nodes
    .filter(({ id, type }) => type === 'player~' && heard.has(id) && id === boxIdOf(id))
    .map(({ id }) => id);
  const input = nodesSetBy(patch, 'input');
  return (
    players.find((id) => input.includes(id)) ??
    patch.nodes.find(({ id }) => players.includes(id))?.id ??
    players[0]
  );
}

/**
 * The patch with a microphone wired wherever its recording is, and that recording as its stand-in. With no
 * recording, the microphone goes to each listener that hears nothing. A patch that has a microphone stays as it is,
 * and one with no use for it gives undefined.
 */
export function withMicrophone(patch: Patch): Patch | undefined {
  const { graph } = compile(patch, library);
  if (graph.nodes.some(({ type }) => type === 'microphone~')) return patch;
  const player = recordingIn(patch, graph);
  if (player) return editAround(patch, player, standIn);
  const listeners = idleListeners(graph);
  return listeners.length > 0
    ? listeners.reduce((wired, id) => editAround(wired, id, feed), patch)
    : undefined;
}

// What each box and cable in view should look like now.
import type { Graph } from '../../engine/compile/graph.ts';
import { feedbackCables } from '../../engine/compile/schedule.ts';
import type { Cable } from '../../patch/patch.ts';
import { player, workspace } from '../state/app.ts';
import type { Camera } from './camera.ts';
import type { Box } from './layout/box.ts';
import { grown, overlap } from './layout/geometry.ts';
import type { Port } from './layout/ports.ts';
import type { Route } from './layout/routing.ts';
import type { Wire } from './layout/scene.ts';
import { view } from './view.ts';

/** Below this zoom, a patch of more than a few boxes shows only their titles. */
const LEAST_DETAILED_ZOOM = 0.5;
const FEW_BOXES = 40;
const CULL_MARGIN = 120;
const MOST_MOUNTED = 250;
/** Close up, more than this are in view only if they lie on one another, as in a file with no positions. */
const MOST_IN_A_HEAP = 800;

export interface BoxAppearance {
  readonly box: Box;
  readonly engineId: string;
  readonly detailed: boolean;
  readonly selected: boolean;
  readonly moving: boolean;
  readonly highlighted: boolean;
  readonly faulty: boolean;
  readonly writing: boolean;
  /** The one box that the Tab key stops at. */
  readonly current: boolean;
  readonly unfolded: boolean;
  /** The fixed end of a loose cable, and the port of this box that it would land on. */
  readonly anchor: Port | undefined;
  readonly target: Port | undefined;
}

export interface WireAppearance {
  readonly wire: Wire;
  readonly route: Route;
  readonly selected: boolean;
  readonly receiving: boolean;
  readonly soloed: boolean;
  readonly delayed: boolean;
}

/** Whether so many boxes are in view that only those in use are mounted, over a sketch of the rest. */
export function isCrowded({ seen, pose }: Camera): boolean {
  const { boxes } = view.scene;
  const most = pose.k >= LEAST_DETAILED_ZOOM ? MOST_IN_A_HEAP : MOST_MOUNTED;
  return boxes.size > most && [...boxes.values()].filter((box) => overlap(seen, box)).length > most;
}

/** The boxes that have a fault, a missing file or a failed job, or hold a node that has. */
function faultyBoxes(): Set<string> {
  const here = workspace.engineId('');
  const lacking = player.graph.nodes.filter(({ id }) => player.resolver.statusOf(id)?.state === 'failed');
  const inView = [...player.allFaults.map(({ node }) => node), ...lacking.map(({ id }) => id)].flatMap(
    (node) => (node?.startsWith(here) ? node.slice(here.length) : []),
  );
  return new Set(inView.map((id) => id.split('/')[0]));
}

export function boxAppearances(camera: Camera, current: string | undefined): Map<string, BoxAppearance> {
  const { scene, loose, shift } = view;
  const seen = grown(camera.seen, CULL_MARGIN);
  const isNear = camera.pose.k >= LEAST_DETAILED_ZOOM || scene.boxes.size <= FEW_BOXES;
  const crowded = isCrowded(camera);
  const faulty = faultyBoxes();
  const appearances = new Map<string, BoxAppearance>();
  for (const box of scene.boxes.values()) {
    const { id } = box;
    const isHeld =
      id === current || id === view.pointedBox || id === loose?.anchor.node || id === loose?.near;
    if (!isHeld && (crowded || !overlap(seen, box))) continue;
    const selected = workspace.selection.has(id);
    const detailed = isNear || isHeld;
    appearances.set(id, {
      box,
      engineId: workspace.engineId(id),
      detailed,
      selected,
      moving: selected && shift !== undefined,
      highlighted: workspace.topic ? box.node.type === workspace.topic : view.highlighted.has(id),
      faulty: faulty.has(id),
      writing: view.writing === id,
      current: id === current,
      unfolded: view.unfolded.has(id) || loose?.near === id,
      anchor: detailed ? loose?.anchor : undefined,
      target: loose?.target?.node === id ? loose.target : undefined,
    });
  }
  return appearances;
}

const loops = new WeakMap<Graph, Cable[]>();

/** Whether the engine cuts a loop at this cable. A cable to a subpatch reaches some node inside it. */
function isDelayed({ from, to }: Wire): boolean {
  const { graph } = player;
  const delayed = loops.get(graph) ?? feedbackCables(graph);
  loops.set(graph, delayed);
  if (delayed.length === 0) return false;
  const outlet = workspace.engineId(from.address);
  const sources = graph.aliases?.[outlet] ?? [outlet];
  const isAtEnd = (address: string): boolean =>
    address === workspace.engineId(to.address) || address.startsWith(`${workspace.engineId(to.node)}/`);
  return delayed.some((cable) => sources.includes(cable.from) && isAtEnd(cable.to));
}

export function wireAppearances(camera: Camera): Map<string, WireAppearance> {
  const { scene } = view;
  const { seen } = camera;
  const appearances = new Map<string, WireAppearance>();
  if (isCrowded(camera)) return appearances;
  for (const wire of scene.wires.values()) {
    const { id } = wire;
    if (id === view.loose?.lifted?.id || (id !== view.cable && !overlap(seen, wire.reach))) continue;
    appearances.set(id, {
      wire,
      route: scene.routeOf(wire),
      selected: id === view.cable,
      receiving: id === view.insertion,
      soloed: wire.cable.from === view.soloed,
      delayed: isDelayed(wire),
    });
  }
  return appearances;
}

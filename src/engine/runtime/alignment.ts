// Works out how long to delay each cable, so that paths which meet are lined up.
import type { Samples } from '../../dsp/core/units.ts';
import { nodeOf, splitAddress } from '../../patch/address.ts';
import { type Cable, own } from '../../patch/patch.ts';
import { loopsOf } from '../compile/schedule.ts';
import type { Device } from '../nodes/node.ts';
import type { Instance } from './instance.ts';

export interface Alignment {
  /** Of the cables that need one. */
  readonly delays: ReadonlyMap<Cable, Samples>;
  /** How late each node works. */
  readonly lateness: ReadonlyMap<Instance, Samples>;
  /** The nodes that a live source plays. */
  readonly live: ReadonlySet<Instance>;
  /** Along the slowest path to the speakers. */
  readonly latency: Samples;
}

export const NO_LATENCY: Alignment = { delays: new Map(), lateness: new Map(), live: new Set(), latency: 0 };

/** The whole patch, or a live source: a device, or a control under the user's hand. */
type Origin = 'patch' | Device | Instance;
/** The latency of the slowest path from each origin. */
type Times = Map<Origin, Samples>;

/** A node, or several that keep one time: those of a loop, or all the outputs. */
class Stop {
  readonly inputs: Path[] = [];
  /** The inputs that set its time. The others are only delayed to meet it. */
  leads: Path[] = [];
  readonly ownTimes: Times = new Map([['patch', 0]]);
  times: Times = new Map();
  /** The latest that it could work without making the speakers wait. */
  readonly deadlines: Times = new Map();
  /** Whether what it gives belongs to a moment, as a recording does and a steady tone does not. */
  isTimed = false;
}

interface Path {
  readonly cable: Cable;
  readonly from: Stop;
  readonly latency: Samples;
  /** A cable into a parameter is a side chain. */
  readonly role: 'main' | 'side' | 'display';
}

function liveOriginOf(instance: Instance): Origin | undefined {
  const { device, face, outlets } = instance.definition;
  if (instance.outflows.size === 0) return undefined;
  if (device) return device === 'speakers' ? undefined : device;
  const isControl = Object.values(outlets).every(({ family }) => family === 'number' || family === 'event');
  return isControl && (face === 'slider' || face === 'pad' || face === 'button') ? instance : undefined;
}

const keepsTime = ({ processor, definition }: Instance): boolean =>
  processor?.duration !== undefined ||
  (definition.device ?? 'speakers') !== 'speakers' ||
  Object.values(definition.outlets).some(({ family }) => family === 'event');

/** A side chain leads only where it would move nothing that has a time of its own. */
function chooseLeads(stop: Stop): void {
  const main = stop.inputs.filter(({ role }) => role === 'main');
  stop.isTimed ||= main.some(({ from }) => from.isTimed);
  const side = stop.inputs.filter(
    ({ role, from }) => role === 'side' && !stop.isTimed && (from.isTimed || main.length === 0),
  );
  stop.isTimed ||= side.some(({ from }) => from.isTimed);
  stop.leads = [...main, ...side];
}

/**
 * A cable has one delay for all that it carries, and a live source on it may have no time to spare. So whatever has
 * more to spare than the rest is delayed by the difference before it joins them.
 */
function settle(stop: Stop): void {
  const times = new Map(stop.ownTimes);
  for (const { from, latency } of stop.leads)
    for (const [origin, time] of from.times)
      times.set(origin, Math.max(times.get(origin) ?? -Infinity, time + latency));
  const deadlines = stop.leads.length > 0 ? [...stop.deadlines] : [];
  const spare = Math.min(...deadlines.map(([origin, deadline]) => deadline - (times.get(origin) as Samples)));
  for (const [origin, deadline] of deadlines) times.set(origin, deadline - spare);
  stop.times = times;
}

function passDeadlinesBack({ leads, deadlines }: Stop): void {
  for (const { from, latency } of leads)
    for (const [origin, deadline] of deadlines)
      if (from.times.has(origin))
        from.deadlines.set(origin, Math.min(from.deadlines.get(origin) ?? Infinity, deadline - latency));
}

/** No origin on the cable waits for a path that it does not feed. */
function delayOf({ from, latency }: Path, to: Stop): Samples {
  const waits = [...from.times].map(([origin, time]) => (to.times.get(origin) ?? -Infinity) - time - latency);
  return Math.max(0, Math.min(...waits));
}

/** A cable of a loop is never delayed, since that would retune the loop. */
export function align(instances: ReadonlyMap<string, Instance>, cables: readonly Cable[]): Alignment {
  const nodes = [...instances.values()];
  if (!nodes.some(({ latencies }) => latencies.some((latency) => latency > 0))) return NO_LATENCY;
  const inputs = new Map(nodes.map((node) => [node, [] as { cable: Cable; from: Instance }[]]));
  const ends: [Instance, Instance][] = [];
  for (const cable of cables) {
    const [from, to] = [cable.from, cable.to].map((end) => instances.get(nodeOf(end)) as Instance);
    if (!from.outflows.has(splitAddress(cable.from)[1])) continue;
    inputs.get(to)?.push({ cable, from });
    ends.push([from, to]);
  }

  const speakers = new Stop();
  const stops: Stop[] = [];
  /** The offset is the latency from the start of the node's loop. */
  const places = new Map<Instance, { stop: Stop; offset: Samples }>();
  for (const loop of loopsOf(nodes, ends)) {
    const stop = loop.every(({ definition }) => definition.device === 'speakers') ? speakers : new Stop();
    if (stop !== speakers) stops.push(stop);
    for (const node of loop) {
      let offset = 0;
      const paths: Path[] = [];
      for (const { cable, from } of inputs.get(node) ?? []) {
        const place = places.get(from);
        if (!place) continue;
        const latency = place.offset + from.latencyOf(splitAddress(cable.from)[1]);
        const inlet = own(node.definition.inlets, splitAddress(cable.to)[1]);
        const role = inlet ? (inlet.displayOnly ? 'display' : 'main') : 'side';
        if (place.stop !== stop) paths.push({ cable, from: place.stop, latency, role });
        else if (role === 'main') offset = Math.max(offset, latency);
      }
      places.set(node, { stop, offset });
      for (const path of paths) stop.inputs.push({ ...path, latency: path.latency - offset });
      const origin = liveOriginOf(node);
      if (origin) stop.ownTimes.set(origin, -offset);
      stop.isTimed ||= keepsTime(node);
    }
  }
  stops.push(speakers);

  for (const stop of stops) chooseLeads(stop);
  for (const stop of stops) settle(stop);
  for (const [origin, time] of speakers.times) speakers.deadlines.set(origin, time);
  for (const stop of stops.toReversed()) passDeadlinesBack(stop);
  for (const stop of stops) settle(stop);

  const timeOf = ({ times }: Stop): Samples => times.get('patch') as Samples;
  return {
    delays: new Map(stops.flatMap((to) => to.inputs.map((path) => [path.cable, delayOf(path, to)] as const))),
    lateness: new Map([...places].map(([node, { stop, offset }]) => [node, timeOf(stop) + offset])),
    live: new Set(nodes.filter((node) => Number(places.get(node)?.stop.times.size) > 1)),
    latency: timeOf(speakers),
  };
}

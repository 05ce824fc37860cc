// Works out how long to delay each cable, so that paths which meet are lined up.
import type { Samples } from '../../dsp/core/units.ts';
import { splitAddress } from '../../patch/address.ts';
import { type Cable, own } from '../../patch/patch.ts';
import { loopsOf } from '../compile/schedule.ts';
import type { Device } from '../nodes/node.ts';
import type { Instance } from './instance.ts';

export interface Alignment {
  /** Of the cables that need one. */
  readonly delays: ReadonlyMap<Cable, Samples>;
  /** How late a node works. */
  latenessOf(id: string): Samples;
  /** Whether a live source plays it. */
  isLive(id: string): boolean;
  /** Along the slowest path to the speakers. */
  readonly latency: Samples;
}

export const NO_LATENCY: Alignment = {
  delays: new Map(),
  latenessOf: () => 0,
  isLive: () => false,
  latency: 0,
};

/** The whole patch, or a live source: a device, or a control under the user's hand. */
type Origin = 'patch' | Device | Instance;
/** The latency of the slowest path from each origin. */
type Times = Map<Origin, Samples>;

/** A node and those that only follow it, or several that keep one time: those of a loop, or all the outputs. */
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

/** A cable as its end sees it. */
interface Input extends Omit<Path, 'from'> {
  readonly from: Instance;
}

/** The offset is the node's latency from the start of its stop. */
type Places = Map<Instance, { readonly stop: Stop; readonly offset: Samples }>;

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

function inputsOf(
  instances: ReadonlyMap<string, Instance>,
  cables: readonly Cable[],
): Map<Instance, Input[]> {
  const inputs = new Map<Instance, Input[]>();
  for (const cable of cables) {
    const [fromId, outlet] = splitAddress(cable.from);
    const [toId, socket] = splitAddress(cable.to);
    const from = instances.get(fromId) as Instance;
    const to = instances.get(toId) as Instance;
    if (!from.outflows.has(outlet)) continue;
    const inlet = own(to.definition.inlets, socket);
    const role = inlet ? (inlet.displayOnly ? 'display' : 'main') : 'side';
    const input: Input = { cable, from, latency: from.latencyOf(outlet), role };
    inputs.get(to)?.push(input) ?? inputs.set(to, [input]);
  }
  return inputs;
}

/** A cable within a stop is never delayed. In a loop, that would retune it. */
function join(stop: Stop, node: Instance, inputs: readonly Input[], places: Places): void {
  let offset = 0;
  for (const { from, latency, role } of inputs) {
    const place = places.get(from);
    if (place?.stop === stop && role === 'main') offset = Math.max(offset, place.offset + latency);
  }
  for (const { cable, from, latency, role } of inputs) {
    const place = places.get(from);
    if (place && place.stop !== stop)
      stop.inputs.push({ cable, from: place.stop, latency: place.offset + latency - offset, role });
  }
  places.set(node, { stop, offset });
}

export function align(instances: ReadonlyMap<string, Instance>, cables: readonly Cable[]): Alignment {
  const nodes = [...instances.values()];
  if (!nodes.some(({ latencies }) => latencies.some((latency) => latency > 0))) return NO_LATENCY;
  const inputs = inputsOf(instances, cables);
  const ends: [Instance, Instance][] = [];
  for (const [to, list] of inputs) for (const { from } of list) ends.push([from, to]);

  const speakers = new Stop();
  const stops: Stop[] = [];
  const places: Places = new Map();
  for (const loop of loopsOf(nodes, ends)) {
    const [first] = loop;
    const feeds = inputs.get(first) ?? [];
    const isTimed = loop.some(keepsTime);
    const follows =
      loop.length === 1 &&
      feeds.length === 1 &&
      feeds[0].role === 'main' &&
      !isTimed &&
      !first.definition.face;
    const isOutput = loop.every(({ definition }) => definition.device === 'speakers');
    let stop = isOutput ? speakers : follows && places.get(feeds[0].from)?.stop;
    if (!stop) {
      stop = new Stop();
      stops.push(stop);
    }
    stop.isTimed ||= isTimed;
    for (const node of loop) {
      join(stop, node, inputs.get(node) ?? [], places);
      const origin = liveOriginOf(node);
      if (origin) stop.ownTimes.set(origin, -Number(places.get(node)?.offset));
    }
  }
  stops.push(speakers);

  for (const stop of stops) chooseLeads(stop);
  for (const stop of stops) settle(stop);
  for (const [origin, time] of speakers.times) speakers.deadlines.set(origin, time);
  for (const stop of stops.toReversed()) passDeadlinesBack(stop);
  for (const stop of stops) settle(stop);

  const timeOf = ({ times }: Stop): Samples => times.get('patch') as Samples;
  const delays = new Map<Cable, Samples>();
  for (const stop of stops) for (const path of stop.inputs) delays.set(path.cable, delayOf(path, stop));
  return {
    delays,
    latenessOf(id) {
      const place = places.get(instances.get(id) as Instance);
      return place ? timeOf(place.stop) + place.offset : 0;
    },
    isLive: (id) => Number(places.get(instances.get(id) as Instance)?.stop.times.size) > 1,
    latency: timeOf(speakers),
  };
}

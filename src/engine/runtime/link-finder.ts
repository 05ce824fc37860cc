import type { Samples } from '../../dsp/core/units.ts';
import { splitAddress } from '../../patch/address.ts';
import type { Cable } from '../../patch/patch.ts';
import { Stream } from '../nodes/stream.ts';
import { type Delay, newDelay, StreamDelay } from './delays.ts';
import type { Instance } from './instance.ts';
import { Fade, type Link } from './link.ts';
import type { Outflow } from './outflow.ts';

/** Finds the links for a new set of cables among those that are running, and makes the rest. */
export class LinkFinder {
  private readonly spare = new Map<Outflow, Link<Instance>[]>();
  /** Cables from one outlet share a line, which so outlives the node at their other end. */
  private readonly lines = new Map<Outflow, Delay[]>();

  constructor(
    running: readonly Link<Instance>[],
    private readonly instances: ReadonlyMap<string, Instance>,
    private readonly fadeLength: Samples,
    private readonly now: Samples,
  ) {
    for (const link of running) {
      listAt(this.spare, link.outlet).push(link);
      if (link.delay) listAt(this.lines, link.outlet).push(link.delay);
    }
  }

  /** Those that no cable has asked for. */
  get unwanted(): Link<Instance>[] {
    return [...this.spare.values()].flat();
  }

  /** A cable of assets has none: the host deals with it. */
  linkFor(cable: Cable, length: Samples): Link<Instance> | undefined {
    const [fromId, name] = splitAddress(cable.from);
    const [toId, socket] = splitAddress(cable.to);
    const from = this.instances.get(fromId);
    const to = this.instances.get(toId);
    const outlet = from?.outflows.get(name);
    if (!from || !to || !outlet) return undefined;
    // A stream's delay changes in place. Any other link makes way for a new one, by a fade or a glide.
    const fits = (link: Link<Instance>): boolean =>
      link.to === to &&
      link.socket === socket &&
      (outlet instanceof Stream || (link.delay?.length ?? 0) === length);
    const spare = listAt(this.spare, outlet);
    const place = spare.findIndex(fits);
    // Before the first block there is no sound to fade from, and a render must start on its first sample.
    const link: Link<Instance> =
      place >= 0
        ? spare.splice(place, 1)[0]
        : {
            from,
            outlet,
            source: outlet,
            delay: undefined,
            to,
            socket,
            fade: new Fade(this.fadeLength, this.now === 0),
            feedback: false,
          };
    if (link.delay instanceof StreamDelay) link.delay.length = length;
    else if (length > 0) link.delay ??= this.lineFor(outlet, length);
    link.source = link.delay?.out ?? outlet;
    return link;
  }

  private lineFor(outlet: Outflow, length: Samples): Delay {
    const lines = outlet instanceof Stream ? [] : listAt(this.lines, outlet);
    const line = lines.find((other) => other.length === length) ?? newDelay(outlet, length, this.now);
    lines.push(line);
    return line;
  }
}

function listAt<K, V>(lists: Map<K, V[]>, key: K): V[] {
  if (!lists.has(key)) lists.set(key, []);
  return lists.get(key) as V[];
}

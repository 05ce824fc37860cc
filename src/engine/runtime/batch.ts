import { type Linear, LinearRun } from '../../dsp/core/blocks.ts';
import { unboxed } from '../../dsp/core/unboxed.ts';
import type { Samples } from '../../dsp/core/units.ts';
import type { Instance } from './instance.ts';
import { type NumberBuffer, type Outflow, SignalBuffer } from './outflow.ts';

export interface Step {
  /** Computes one block. True means that the steps should be planned afresh. */
  run(now: Samples): boolean;
  /** Makes every outlet hold the last block, for a new cable that leads backwards. */
  fillOutlets?(): void;
  linear?(): Linear | undefined;
}

const isMuted = ({ fault }: Instance): boolean => fault !== undefined;

/** Neighbours that only scale and shift a signal, computed in one call. Visiting each costs more than its work. */
class Batch implements Step {
  private readonly instances: Instance[] = [];
  private readonly work = new LinearRun();
  /** The outlets that are cabled to their parameters, and what each held in the last block. */
  private readonly sources: { readonly outlet: NumberBuffer; value: number }[] = [];
  private isStale = false;
  private hasSkippedOutlets = false;

  /** False if it has no room. */
  add(instance: Instance, linear: Linear, isOnlyReader: boolean): boolean {
    if (!this.work.add(linear, isOnlyReader)) return false;
    this.instances.push(instance);
    for (const outlet of [...instance.paramInflows.values()].flatMap(({ numbers }) => numbers)) {
      if (!this.sources.some((source) => source.outlet === outlet))
        this.sources.push(unboxed({ outlet, value: Number.NaN }));
    }
    return true;
  }

  run(now: Samples): boolean {
    const { instances, sources } = this;
    for (let i = 0; i < sources.length; i++) {
      const source = sources[i];
      this.isStale ||= source.value !== source.outlet.value;
      source.value = source.outlet.value;
    }
    this.hasSkippedOutlets = !this.isStale && this.work.run();
    if (this.hasSkippedOutlets) return false;
    // One by one, so that a number glides, and a node that overflowed is the one to be muted.
    this.isStale = false;
    for (let i = 0; i < instances.length; i++) {
      instances[i].run(now);
      const linear = instances[i].linear();
      if (linear) this.work.retune(i, linear);
      else this.isStale = true;
    }
    return instances.some(isMuted);
  }

  fillOutlets(): void {
    if (this.hasSkippedOutlets) this.work.storeAll();
  }
}

/** The nodes in their order, in batches where they allow it. `read` has an outlet once for each cable or watcher. */
export function planSteps(order: readonly Step[], read: readonly Outflow[]): Step[] {
  const readers = new Map<number, number>();
  for (const outlet of read)
    if (outlet instanceof SignalBuffer) readers.set(outlet.address, (readers.get(outlet.address) ?? 0) + 1);
  const steps: Step[] = [];
  const linears = order.map((step) => step.linear?.());
  for (const [i, step] of order.entries()) {
    // Only a node is ever linear.
    const instance = step as Instance;
    const linear = linears[i];
    const last = steps[steps.length - 1];
    const isOnlyReader = linear !== undefined && readers.get(linear.input.address) === 1;
    if (linear && last instanceof Batch && last.add(instance, linear, isOnlyReader)) continue;
    const batch = linear && linears[i + 1] && new Batch();
    steps.push(linear && batch?.add(instance, linear, false) ? batch : step);
  }
  return steps;
}

import { type Block, newBlock } from '../../dsp/core/blocks.ts';
import { clamp, type Samples } from '../../dsp/core/units.ts';
import { BLOCK } from '../nodes/node.ts';
import type { NumberParam } from '../nodes/params.ts';
import type { Inflow } from './inflow.ts';
import { type Link, NumberBuffer, SignalBuffer } from './link.ts';
import type { ParamRecord } from './param-values.ts';

/**
 * A numeric parameter at run time. It glides to what the patch sets. A number cable replaces that setting,
 * and a signal cable adds to it, so that the setting is the centre of a modulation.
 */
export class ParamInflow implements Inflow {
  // Floats start as numbers: a field that was ever undefined boxes each one that it is given.
  value = 0;
  numbers: readonly NumberBuffer[] = [];
  /** Whether it will stay as it is for as long as its `numbers` do. */
  isStill = false;
  readonly curve: Block | undefined;
  private setting = 0;
  private base = 0;
  /** Where the base was at the start of this block. */
  private from = 0;
  /** Copied from the spec. Specs come in many shapes, and a float read from one of those is boxed. */
  private readonly min: number = 0;
  private readonly max: number = 0;
  private readonly integer: boolean;
  /** Where it is published, unless it is a whole number. */
  private readonly floats: Float64Array;
  private readonly slot: number;
  private signals: Link[] = [];
  private blocksToGo = 0;
  private started = false;
  private settled = false;
  private wasSteady = false;

  constructor(
    private readonly name: string,
    private readonly spec: NumberParam,
    setting: number,
    private readonly published: ParamRecord,
    private readonly steady: Record<string, boolean>,
    private readonly glide: Samples,
  ) {
    this.min = spec.min;
    this.max = spec.max;
    this.integer = spec.integer ?? false;
    this.floats = published.$floats;
    this.slot = published.$slots.get(name) ?? -1;
    this.setting = setting;
    this.base = setting;
    this.value = setting;
    this.curve = spec.perSample ? newBlock() : undefined;
    this.curve?.samples.fill(setting);
  }

  get isCabled(): boolean {
    return this.numbers.length > 0;
  }

  set(setting: number, glide: Samples = this.glide): void {
    if (setting === this.setting) return;
    this.setting = setting;
    if (!this.isCabled) this.startGlide(glide);
  }

  attach(links: readonly Link[]): void {
    const numbers = links.map((link) => link.source).filter((source) => source instanceof NumberBuffer);
    const changed =
      numbers.length !== this.numbers.length || numbers.some((source, i) => source !== this.numbers[i]);
    this.numbers = numbers;
    this.signals = links.filter((link) => link.source instanceof SignalBuffer);
    this.settled = false;
    if (changed) this.startGlide(this.glide);
  }

  gather(): boolean {
    return this.settled || this.move();
  }

  /** Apart from `gather`, where V8 would take it for a rare branch and inline none of its calls. */
  private move(): boolean {
    const { numbers, curve } = this;
    let target = numbers.length > 0 ? 0 : this.setting;
    for (let i = 0; i < numbers.length; i++) target += numbers[i].value;
    target = clamp(this.integer ? Math.round(target) : target, this.min, this.max);

    const from = this.started ? this.base : target;
    this.from = from;
    this.started = true;
    this.base = this.blocksToGo > 1 ? from + (target - from) / this.blocksToGo : target;
    if (this.blocksToGo > 0) this.blocksToGo--;
    const isSteady = from === this.base && this.signals.length === 0;
    if (curve && !(isSteady && this.wasSteady)) this.draw(curve);
    if (isSteady !== this.wasSteady) this.steady[this.name] = isSteady;
    this.wasSteady = isSteady;

    const value = curve && this.signals.length > 0 ? curve.samples[BLOCK - 1] : this.base;
    if (!this.integer) this.floats[this.slot] = value;
    else if (value !== this.value) this.published[this.name] = value;
    this.value = value;
    const hasArrived = from === target && this.signals.length === 0;
    this.settled = hasArrived && numbers.length === 0;
    this.isStill = this.settled || (hasArrived && this.blocksToGo === 0);
    return this.settled;
  }

  private startGlide(length: Samples): void {
    this.blocksToGo = this.integer || this.spec.stepped ? 0 : Math.ceil(length / BLOCK);
    this.settled = false;
  }

  private draw(block: Block): void {
    const { from } = this;
    const curve = block.samples;
    const step = (this.base - from) / BLOCK;
    for (let i = 0; i < BLOCK; i++) curve[i] = from + step * (i + 1);
    const { signals, min, max } = this;
    if (signals.length === 0) return;
    for (let i = 0; i < signals.length; i++) signals[i].fade.mix(signals[i].source as SignalBuffer, block);
    for (let i = 0; i < BLOCK; i++) curve[i] = clamp(curve[i], min, max);
  }
}

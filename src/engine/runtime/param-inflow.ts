import { type Block, newBlock } from '../../dsp/core/blocks.ts';
import { clamp, type Samples } from '../../dsp/core/units.ts';
import { BLOCK } from '../nodes/node.ts';
import type { NumberParam } from '../nodes/params.ts';
import type { Inflow } from './inflow.ts';
import type { Link } from './link.ts';
import { NumberBuffer, SignalBuffer } from './outflow.ts';
import type { ParamEvent } from './param-events.ts';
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
  private target = 0;
  /** Copied from the spec. Specs come in many shapes, and a float read from one of those is boxed. */
  private readonly min: number = 0;
  private readonly max: number = 0;
  private readonly integer: boolean;
  /** Where it is published, unless it is a whole number. */
  private readonly floats: Float64Array;
  private readonly slot: number;
  private signals: Link[] = [];
  private toGo: Samples = 0;
  /** The changes that fall in this block. */
  private readonly events: ParamEvent[] = [];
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

  /** It overrules the events that wait. */
  set(setting: number, glide?: Samples): void {
    this.events.length = 0;
    if (setting === this.setting) return;
    this.setting = setting;
    if (!this.isCabled) this.startGlide(glide);
  }

  schedule(event: ParamEvent): void {
    this.events.push(event);
    this.settled = false;
  }

  attach(links: readonly Link[]): void {
    const numbers = links.map((link) => link.source).filter((source) => source instanceof NumberBuffer);
    const changed =
      numbers.length !== this.numbers.length || numbers.some((source, i) => source !== this.numbers[i]);
    this.numbers = numbers;
    this.signals = links.filter((link) => link.source instanceof SignalBuffer);
    this.settled = false;
    if (changed) this.startGlide();
  }

  gather(now: Samples): boolean {
    return this.settled || this.move(now);
  }

  /** Apart from `gather`, where V8 would take it for a rare branch and inline none of its calls. */
  private move(now: Samples): boolean {
    const { curve, events, signals } = this;
    this.aim();
    if (!this.started) this.base = this.target;
    this.started = true;
    const hasArrived = this.base === this.target && signals.length === 0 && events.length === 0;
    const drawn = hasArrived && this.wasSteady ? undefined : curve;
    this.advance(events.length > 0 ? this.takeEvents(now) : 0, BLOCK, drawn);
    if (curve && signals.length > 0) this.modulate(curve);
    if (hasArrived !== this.wasSteady) this.steady[this.name] = hasArrived;
    this.wasSteady = hasArrived;

    const value = curve && signals.length > 0 ? curve.samples[BLOCK - 1] : this.base;
    if (!this.integer) this.floats[this.slot] = value;
    else if (value !== this.value) this.published[this.name] = value;
    this.value = value;
    this.settled = hasArrived && this.numbers.length === 0;
    this.isStill = this.settled || (hasArrived && this.toGo === 0);
    return this.settled;
  }

  private aim(): void {
    const { numbers } = this;
    let target = numbers.length > 0 ? 0 : this.setting;
    for (let i = 0; i < numbers.length; i++) target += numbers[i].value;
    this.target = clamp(this.integer ? Math.round(target) : target, this.min, this.max);
  }

  /** Goes as far as the last of them, and gives its offset in the block. */
  private takeEvents(now: Samples): Samples {
    let done = 0;
    for (const { time, value, ramp } of this.events.splice(0)) {
      const offset = Math.max(done, time - now);
      if (offset > done) this.advance(done, offset, this.curve);
      done = offset;
      this.set(value as number, ramp);
      this.aim();
    }
    return done;
  }

  /** With no glide under way, it follows a cable from block to block in straight lines. */
  private advance(start: Samples, end: Samples, curve: Block | undefined): void {
    const { base, target } = this;
    const count = end - start;
    const span = this.toGo > 0 ? this.toGo : count;
    const step = (target - base) / span;
    this.base = span > count ? base + step * count : target;
    this.toGo = span > count ? span - count : 0;
    if (!curve) return;
    const { samples } = curve;
    const moving = Math.min(span, count);
    for (let i = 0; i < moving; i++) samples[start + i] = base + step * (i + 1);
    for (let i = start + moving; i < end; i++) samples[i] = target;
  }

  private startGlide(length: Samples = BLOCK * Math.ceil(this.glide / BLOCK)): void {
    this.toGo = this.integer || this.spec.stepped ? 0 : Math.max(1, Math.round(length));
    this.settled = false;
  }

  private modulate(curve: Block): void {
    const { signals, min, max } = this;
    const { samples } = curve;
    for (let i = 0; i < signals.length; i++) signals[i].fade.mix(signals[i].source as SignalBuffer, curve);
    for (let i = 0; i < BLOCK; i++) samples[i] = clamp(samples[i], min, max);
  }
}
